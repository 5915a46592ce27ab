package compat

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

// "go mod tidy" in a user's module also follows the tests of each package that
// it imports, so what those tests import ends up in the user's go.sum.
func TestLibraryBringsNoTestModules(t *testing.T) {
	var public []string
	for _, path := range goList(t, "-f", `{{if and (ne .Name "main") .GoFiles}}{{.ImportPath}}{{end}}`, "./...") {
		if !strings.Contains(path, "/internal/") {
			public = append(public, path)
		}
	}
	const ownPackages = `{{if and .Module .Module.Main}}{{.ImportPath}}{{end}}`
	library := goList(t, append([]string{"-deps", "-f", ownPackages}, public...)...)
	const modules = `{{with .Module}}{{.Path}}{{end}}`
	needed := map[string]bool{}
	for _, path := range goList(t, append([]string{"-deps", "-f", modules}, library...)...) {
		needed[path] = true
	}
	for _, path := range goList(t, append([]string{"-deps", "-test", "-f", modules}, library...)...) {
		if !needed[path] {
			t.Errorf("only tests of the library need %s; move them under tests/", path)
			needed[path] = true
		}
	}
}

func goList(t *testing.T, args ...string) []string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), testkit.Tool(t, "go"), append([]string{"list"}, args...)...)
	cmd.Dir = testkit.Repo()
	out, err := cmd.Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("go list %s: %v", args, err)
	}
	return strings.Fields(string(out))
}
