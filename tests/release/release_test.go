// Package release tests the product as its users get it, outside the checkout.
package release

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

const (
	module  = "github.com/imf-tev/imf-tev"
	version = "v0.0.7"
)

// A shell runs programs in a folder, with further environment variables.
type shell struct {
	t   *testing.T
	dir string
	env []string
}

func newShell(t *testing.T) *shell {
	if testing.Short() {
		t.Skip("building the program again takes long")
	}
	return &shell{t, t.TempDir(), []string{"CGO_ENABLED=0", "GOWORK=off"}}
}

func (s *shell) run(program string, args ...string) string {
	s.t.Helper()
	cmd := exec.CommandContext(s.t.Context(), testkit.Tool(s.t, program), args...)
	cmd.Dir, cmd.Env = s.dir, append(os.Environ(), s.env...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		s.t.Fatalf("%s %q: %v\n%s%s", program, args, err, out, &stderr)
	}
	return strings.TrimSpace(string(out))
}

func (s *shell) want(got, part string) {
	s.t.Helper()
	if !strings.Contains(got, part) {
		s.t.Errorf("no %q in:\n%s", part, got)
	}
}

func (s *shell) read(path ...string) string {
	s.t.Helper()
	data, err := os.ReadFile(filepath.Join(s.dir, filepath.Join(path...)))
	if err != nil {
		s.t.Fatal(err)
	}
	return string(data)
}

func (s *shell) copy(from, to string) {
	s.t.Helper()
	if err := os.CopyFS(filepath.Join(s.dir, to), os.DirFS(from)); err != nil {
		s.t.Fatal(err)
	}
}

func (s *shell) mainJob(program string) {
	s.t.Helper()
	s.want(s.run(program, "--version"), "imf-tev "+version)
	s.run(program, "add", "samples/package", "samples/chapters.csv", "-o", "out")
	s.want(s.run(program, "events", "out"), "10:02:10:00")
	s.want(s.run(program, "validate", "--strict", "out"), "passed")
	s.want(s.read("out", "ASSETMAP.xml"), "imf-tev "+version)
}

func TestArchive(t *testing.T) {
	s := newShell(t)
	if runtime.GOOS == "windows" {
		testkit.Skip(t, "releases are built on Linux or macOS")
	}
	s.env = append(s.env, "TARGETS="+runtime.GOOS+"/"+runtime.GOARCH)
	s.run("bash", testkit.Repo("scripts", "release"), version, ".")

	name := fmt.Sprintf("imf-tev_%s_%s_%s", version[1:], runtime.GOOS, runtime.GOARCH)
	s.want(s.read("SHA256SUMS"), fmt.Sprintf("%x  %s.tar.gz", sha256.Sum256([]byte(s.read(name+".tar.gz"))), name))
	s.run("tar", "-xzf", name+".tar.gz")
	s.dir = filepath.Join(s.dir, name)
	s.want(s.read("man", "imf-tev-add.1"), version)
	s.want(s.read("completions", "_imf-tev"), "#compdef imf-tev")
	s.want(s.read("licences", "github.com_spf13_cobra.txt"), "Apache License")
	s.want(s.read("licences", "github.com_aws_aws-sdk-go-v2.txt"), "The Go Authors") // of a package inside it
	for _, link := range deadLinks(t, os.DirFS(s.dir)) {
		t.Error(link)
	}
	s.mainJob(filepath.Join(s.dir, "imf-tev"))
}

// publish tags a copy of the checkout in a local repository, and makes the go
// command fetch the module from there, into a module cache of its own.
func (s *shell) publish() {
	repo := &shell{s.t, s.t.TempDir(), []string{"GIT_CONFIG_GLOBAL=" + os.DevNull}}
	repo.run("git", "init", "-q")
	repo.run("git", "--work-tree", testkit.Repo(), "add", "-A")
	repo.run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Test")
	repo.run("git", "tag", version)

	fileURL := func(dir string) string { return "file:///" + strings.TrimPrefix(filepath.ToSlash(dir), "/") }
	downloaded := filepath.Join(s.run("go", "env", "GOMODCACHE"), "cache", "download")
	s.env = append(s.env,
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url."+fileURL(repo.dir)+".insteadOf",
		"GIT_CONFIG_VALUE_0=https://"+module,
		"GIT_ALLOW_PROTOCOL=file", "GOPRIVATE=github.com/imf-tev", "GOSUMDB=off",
		"GOPROXY="+fileURL(downloaded)+","+s.run("go", "env", "GOPROXY"),
		"GOMODCACHE="+s.t.TempDir(), "GOFLAGS=-modcacherw -trimpath -buildvcs=false", "GOBIN="+s.dir)
}

func TestFromGit(t *testing.T) {
	s := newShell(t)
	s.publish()
	s.copy(testkit.Repo("samples"), "samples")

	t.Run("go install", func(t *testing.T) {
		s := &shell{t, s.dir, s.env}
		s.run("go", "install", module+"/cmd/imf-tev@"+version)
		s.mainJob(filepath.Join(s.dir, "imf-tev"))
	})
	t.Run("another module", func(t *testing.T) {
		s := &shell{t, s.dir, s.env}
		s.copy(testkit.Repo("examples", "addchapters"), ".")
		s.run("go", "mod", "init", "example.com/packager")
		s.run("go", "get", module+"@"+version, ".")
		s.want(s.run("go", "run", ".", "samples/package", "from-go"), "10:01:00:00 Second half")
	})
}
