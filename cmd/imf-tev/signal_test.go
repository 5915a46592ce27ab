//go:build unix

package main

import (
	"bytes"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

// program returns a command that runs this binary as imf-tev after a shell
// command such as ulimit.
func program(t *testing.T, first, line string) (*exec.Cmd, *bytes.Buffer) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	args := append([]string{"-c", first + `; exec "$@"`, "sh", self}, split(line)...)
	cmd := exec.CommandContext(t.Context(), testkit.Tool(t, "sh"), args...)
	cmd.Env = append(os.Environ(), "IMF_TEV_AS_PROGRAM=1")
	stderr := new(bytes.Buffer)
	cmd.Stderr = stderr
	return cmd, stderr
}

// interruptOnceStaged interrupts a program as soon as it has begun to write,
// however long a busy machine takes over that, and waits for its end.
func interruptOnceStaged(cmd *exec.Cmd) {
	ended := make(chan error)
	go func() { ended <- cmd.Wait() }()
	for {
		select {
		case <-ended:
			return
		case <-time.After(time.Millisecond):
		}
		if staged, _ := filepath.Glob(".imf-tev-*"); staged != nil {
			cmd.Process.Signal(os.Interrupt)
			<-ended
			return
		}
	}
}

func TestInterruptLeavesNothing(t *testing.T) {
	inScratch(t)
	huge := filepath.Join(t.TempDir(), "huge.bin")
	save(t, huge, "")
	if err := os.Truncate(huge, 8<<30); err != nil {
		t.Fatal(err)
	}
	before := tree(t, ".")
	for _, line := range []string{
		"wrap samples/chapters.xml -o a.mxf",
		"add samples/package samples/chapters.xml -o out",
	} {
		cmd, stderr := program(t, ":", line+" --resource "+huge)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		interruptOnceStaged(cmd)
		says(t, stderr.String(), "interrupted")
		if cmd.ProcessState.ExitCode() != exitInput || !maps.Equal(tree(t, "."), before) {
			t.Fatalf("%s: %v, or files were left", line, cmd.ProcessState)
		}
	}
}

// A limit on file size fails a write half way, as a full disk does.
func TestFullDiskLeavesNothing(t *testing.T) {
	inScratch(t)
	save(t, "big.bin", strings.Repeat("x", 100_000))
	must(t, "wrap samples/chapters.xml --resource big.bin -o whole.mxf")
	before := tree(t, ".")
	for _, line := range []string{
		"wrap samples/chapters.xml -o a.mxf",
		"unwrap whole.mxf -o parts",
		"convert samples/camera.mxf -o a.tlc.xml",
		"add samples/package samples/chapters.csv -o out",
		"add samples/package samples/chapters.csv --in-place",
	} {
		cmd, stderr := program(t, "ulimit -f 4", line)
		cmd.Run()
		says(t, stderr.String(), "file too large")
		if cmd.ProcessState.ExitCode() != exitInput || !maps.Equal(tree(t, "."), before) {
			t.Fatalf("%s: %v, or files were left", line, cmd.ProcessState)
		}
	}
}

func TestClosedPipes(t *testing.T) {
	inScratch(t)
	r, closed, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	r.Close()
	defer closed.Close()

	cmd, stderr := program(t, ":", "convert samples/chapters.xml")
	cmd.Stdout = closed
	cmd.Run()
	if cmd.ProcessState.ExitCode() != exitInput || stderr.Len() > 0 {
		t.Errorf("closed standard output: %v, %s", cmd.ProcessState, stderr)
	}

	// A note is printed while the package is staged.
	cmd, _ = program(t, ":", "add samples/package samples/camera.mxf -o out")
	cmd.Stderr = closed
	if err := cmd.Run(); err != nil {
		t.Fatalf("closed standard error: %v", err)
	}
	must(t, "validate out --strict")
}
