package testkit

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
)

// Generated requires a committed file to hold want, or rewrites it if
// IMF_TEV_UPDATE is set.
func Generated(t testing.TB, path, want string) {
	t.Helper()
	if os.Getenv("IMF_TEV_UPDATE") != "" {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := os.ReadFile(path); string(got) != want {
		diff := udiff.Unified(path, "generated", string(got), want)
		t.Errorf("out of date; run this test with IMF_TEV_UPDATE=1\n%s", diff)
	}
}

// Frozen requires a committed list to name exactly what the product now has.
// IMF_TEV_UPDATE adds what is new, but never takes a line away: each is a
// promise to the programs that were written against a release.
func Frozen(t testing.TB, path string, now []string) {
	t.Helper()
	data, _ := os.ReadFile(path)
	all := slices.Clone(now)
	for line := range strings.Lines(string(data)) {
		line = strings.TrimSpace(line)
		if !slices.Contains(now, line) {
			t.Errorf("released, but changed or gone: %s", line)
			all = append(all, line)
		}
	}
	slices.Sort(all)
	Generated(t, path, strings.Join(slices.Compact(all), "\n")+"\n")
}
