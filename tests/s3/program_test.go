package s3

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

var (
	programDir   string
	buildProgram = sync.OnceValues(func() ([]byte, error) {
		build := exec.Command("go", "build", "-o", programDir, "./cmd/imf-tev")
		build.Dir = testkit.Repo()
		return build.CombinedOutput()
	})
)

func TestMain(m *testing.M) {
	var err error
	programDir, err = os.MkdirTemp("", "imf-tev-s3-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(programDir)
	m.Run()
}

// A user runs the program in a folder, against a server that holds the samples.
type user struct {
	*s3test.Server
	t   *testing.T
	dir string
	env []string // after the server's
}

func newUser(t *testing.T) *user {
	t.Helper()
	testkit.Tool(t, "go")
	if out, err := buildProgram(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	u := &user{Server: s3test.Start(), t: t, dir: t.TempDir(), env: []string{"SOURCE_DATE_EPOCH=1800000000"}}
	t.Cleanup(u.Close)
	testkit.NoError(t, os.CopyFS(filepath.Join(u.dir, "samples"), os.DirFS(sample("."))))
	u.PutFolder("samples", sample("."))
	return u
}

// command splits a line at its spaces. In it, @ stands for the bucket.
func (u *user) command(line string) *exec.Cmd {
	args := strings.Fields(strings.ReplaceAll(line, "@", root))
	cmd := exec.CommandContext(u.t.Context(), filepath.Join(programDir, "imf-tev"), args...)
	cmd.Dir, cmd.Env = u.dir, append(u.Environ(), u.env...)
	return cmd
}

func (u *user) run(line string) (output string, status int) {
	u.t.Helper()
	out, err := u.command(line).CombinedOutput()
	if e, ok := errors.AsType[*exec.ExitError](err); ok {
		return string(out), e.ExitCode()
	}
	testkit.NoError(u.t, err)
	return string(out), 0
}

func (u *user) succeeds(line string) string {
	u.t.Helper()
	out, status := u.run(line)
	if status != 0 {
		u.t.Fatalf("%s: status %d\n%s", line, status, out)
	}
	return out
}

// fails also checks that neither a secret nor the SDK's own words are printed.
func (u *user) fails(line string, wantStatus int, wants ...string) {
	u.t.Helper()
	out, status := u.run(line)
	for _, want := range wants {
		if status != wantStatus || !strings.Contains(out, strings.ReplaceAll(want, "@", root)) {
			u.t.Errorf("%s: want status %d and %q, got %d\n%s", line, wantStatus, want, status, out)
		}
	}
	for _, unwanted := range []string{s3test.Secret, "SDK", "operation error", "RequestID"} {
		if strings.Contains(out, unwanted) {
			u.t.Errorf("%s: printed %q\n%s", line, unwanted, out)
		}
	}
}

// files is Objects for the user's folder.
func (u *user) files(dir string) map[string]string {
	files := map[string]string{}
	fsys := os.DirFS(filepath.Join(u.dir, dir))
	testkit.NoError(u.t, fs.WalkDir(fsys, ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || e.IsDir() {
			return err
		}
		data, err := fs.ReadFile(fsys, name)
		files[name] = string(data)
		return err
	}))
	return files
}

func (u *user) create(name, content string) {
	path := filepath.Join(u.dir, name)
	testkit.NoError(u.t, os.MkdirAll(filepath.Dir(path), 0o777))
	testkit.NoError(u.t, os.WriteFile(path, []byte(content), 0o666))
}
