package stage

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestFilesOfAPackageAreNotCalledLeftovers(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(testkit.Repo("samples", "package"))); err != nil {
		t.Fatal(err)
	}
	out, err := NewOutput(nil, dir, false)
	if err != nil {
		t.Fatal(err)
	}
	defer out.Abort()
	if err := out.Write("events.xml", func(io.Writer) error { return nil }); err != nil {
		t.Fatal(err)
	}
	env, found := testkit.Env("")
	if err := out.Commit(env); err != nil {
		t.Fatal(err)
	}
	if len(*found) != 1 || !strings.HasPrefix((*found)[0].Advice, "move the new files out") {
		t.Errorf("got %v, want one warning that advises moving the new files", *found)
	}
}
