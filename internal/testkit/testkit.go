// Package testkit holds what the tests of several packages share.
package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// Skip skips a test that lacks something from outside the repository, or fails
// it where IMF_TEV_NO_SKIP says that everything has been installed.
func Skip(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("IMF_TEV_NO_SKIP") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Corpus returns a path in the corpus of real files. The corpus cannot be
// installed, so a test skips whenever IMF_TEV_CORPUS is not set.
func Corpus(t testing.TB, path ...string) string {
	t.Helper()
	dir := os.Getenv("IMF_TEV_CORPUS")
	if dir == "" {
		t.Skip("IMF_TEV_CORPUS does not name the corpus of real files")
	}
	if _, err := os.Stat(dir); err != nil {
		Skip(t, "IMF_TEV_CORPUS: "+err.Error())
	}
	return filepath.Join(append([]string{dir}, path...)...)
}

// Glob returns the corpus files that match a pattern; there must be some.
func Glob(t testing.TB, pattern string) []string {
	t.Helper()
	names, err := filepath.Glob(Corpus(t, pattern))
	if err != nil || len(names) == 0 {
		t.Fatalf("nothing in the corpus matches %s (%v)", pattern, err)
	}
	return names
}

// Tool returns the path of an outside program.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Skip(t, name+" is not on PATH")
	}
	return path
}

// Repo returns a path in the repository.
func Repo(path ...string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(append([]string{filepath.Dir(file), "..", ".."}, path...)...)
}

// Source reads a file into memory, under its base name.
func Source(t testing.TB, path string) imf.Source {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return imf.NewSource(filepath.Base(path), data)
}

// Findings is what an [Env] has been told.
type Findings []imf.Finding

// Codes returns the distinct codes, sorted.
func (fs Findings) Codes() []string {
	var codes []string
	for _, f := range fs {
		codes = append(codes, f.Code)
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

// Has reports whether r was reported.
func (fs Findings) Has(r *rule.Rule) bool { return slices.Contains(fs.Codes(), r.Code) }

// Env returns an environment that records its findings, with a fixed clock and
// ids that depend on the seed alone.
func Env(seed string) (imf.Env, *Findings) {
	found := new(Findings)
	return imf.Env{
		Clock:     func() time.Time { return time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC) },
		IDs:       imf.SeededIDs([]byte(seed)),
		OnFinding: func(f imf.Finding) { *found = append(*found, f) },
	}, found
}

// A Fault plants one fault in a good input and checks the input with env.
type Fault func(t *testing.T, env imf.Env)

// Faults requires a fault for every rule of a group, and that each fault draws
// its rule's code and no other.
func Faults(t *testing.T, g rule.Group, faults map[*rule.Rule]Fault) {
	for _, r := range g.Rules() {
		t.Run(r.Code, func(t *testing.T) {
			plant, ok := faults[r]
			if !ok {
				t.Fatal("no test plants this fault")
			}
			env, found := Env(r.Code)
			plant(t, env)
			if !slices.Equal(found.Codes(), []string{r.Code}) {
				t.Errorf("want only %s, got %v", r.Code, *found)
			}
		})
	}
}
