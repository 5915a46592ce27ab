package limits

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

// Memory caps, in MiB. They leave room, since how far the heap grows before it
// is collected depends on the load of the machine.
const (
	tight = 384
	roomy = 2048 // for limits that are met by counting what is held

	// reserved allows for the address space that Go claims and does not use.
	reserved = 1536
)

// cpuSeconds tells a hang from slow work. It is not a target. Unlike the clock,
// CPU time does not run on while a busy machine keeps the program waiting.
const cpuSeconds = 60

// A refusal is an input that the program must turn down.
type refusal struct {
	name     string
	write    func(*folder) // makes the input, which is called "in"
	commands []string
	want     string // a pattern for the message
	mib      int    // the cap, if not tight
}

func TestUnderMemoryCap(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux holds mapped memory to ulimit -d")
	}
	if testing.Short() {
		t.Skip("it builds the program")
	}
	bin := t.TempDir()
	testkit.Tool(t, "sh")
	args := []string{"build", "-buildvcs=false", "-o", bin, "./cmd/imf-tev", "./tests/limits/testdata/hog"}
	build := exec.CommandContext(t.Context(), testkit.Tool(t, "go"), args...)
	build.Dir = testkit.Repo()
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	t.Run("the cap is enforced", func(t *testing.T) { checkCapIsEnforced(&folder{t, bin, t.TempDir()}) })
	for _, r := range slices.Concat(textRefusals, binaryRefusals, amplifiedRefusals, workbookRefusals) {
		t.Run(r.name, func(t *testing.T) {
			t.Parallel()
			r.try(&folder{t, bin, t.TempDir()})
		})
	}
}

func checkCapIsEnforced(f *folder) {
	if status, out := f.run(tight, "hog", fmt.Sprint(tight/2, " 1")); status != 0 {
		f.Errorf("half the cap was refused: %s", out)
	}
	for _, piecesAndSize := range []string{fmt.Sprint(tight+64, " 1"), "1 2000"} {
		if status, out := f.run(tight, "hog", piecesAndSize); status == 0 || !strings.Contains(out, "memory") {
			f.Errorf("hog %s: status %d: %.300s", piecesAndSize, status, out)
		}
	}
}

var crash = regexp.MustCompile(`panic|fatal error|goroutine \d|runtime[: ]|internal error`)

func (r refusal) try(f *folder) {
	r.write(f)
	before := f.list()
	for _, command := range r.commands {
		status, out := f.run(max(r.mib, tight), "imf-tev", command)
		isRefused := status == 1 && regexp.MustCompile(r.want).MatchString(out)
		if !isRefused || crash.MatchString(out) || strings.Contains(out, secret) {
			f.Errorf("%s: want status 1 and %q, got %d:\n%.600s", command, r.want, status, out)
		}
		if after := f.list(); !slices.Equal(before, after) {
			isOld := func(name string) bool { return slices.Contains(before, name) }
			f.Fatalf("%s left %q", command, slices.DeleteFunc(after, isOld))
		}
	}
}

// A folder is where one input is made and tried.
type folder struct {
	*testing.T
	bin, dir string
}

// run caps CPU time, data and address space. Linux checks data only against
// what is already mapped when Go grows its heap, so one huge allocation would
// pass that cap alone.
func (f *folder) run(mib int, program, args string) (status int, output string) {
	const limits = "ulimit -c 0 && ulimit -t %d && ulimit -d %d && ulimit -v %d"
	script := fmt.Sprintf(limits+` && exec "$0" %s`, cpuSeconds, mib<<10, (mib+reserved)<<10, args)
	cmd := exec.CommandContext(f.Context(), "sh", "-c", script, filepath.Join(f.bin, program))
	// A spooled file that is left behind shows up in the folder too.
	cmd.Dir = f.dir
	cmd.Env = []string{"TMPDIR=" + f.dir, "GOMAXPROCS=2"}
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil || !cmd.ProcessState.Exited() {
		f.Fatalf("%s %s did not finish within %d s of CPU time: %v", program, args, cpuSeconds, err)
	}
	return cmd.ProcessState.ExitCode(), string(out)
}

// prepare runs a command that must succeed.
func (f *folder) prepare(command string) {
	if status, out := f.run(tight, "imf-tev", command); status != 0 {
		f.Fatalf("%s: status %d: %s", command, status, out)
	}
}

func (f *folder) check(err error) {
	f.Helper()
	testkit.NoError(f.T, err)
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f *folder) write(name, content string) {
	f.check(os.MkdirAll(filepath.Dir(f.path(name)), 0o777))
	f.check(os.WriteFile(f.path(name), []byte(content), 0o666))
}

func (f *folder) read(name string) string {
	data, err := os.ReadFile(f.path(name))
	f.check(err)
	return string(data)
}

// grow pads a file with a hole, which takes no room on the disk.
func (f *folder) grow(name string, size int64) { f.check(os.Truncate(f.path(name), size)) }

func (f *folder) list() (names []string) {
	f.check(fs.WalkDir(os.DirFS(f.dir), ".", func(name string, _ fs.DirEntry, err error) error {
		names = append(names, name)
		return err
	}))
	return names
}
