//go:build unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// groupWritable gives everything in a folder to a group, and nothing to others.
func groupWritable(t *testing.T, dir string, group int) {
	err := filepath.WalkDir(dir, func(name string, e fs.DirEntry, _ error) error {
		mode := fs.FileMode(0o660)
		if e.IsDir() {
			mode = 0o770
		}
		return errors.Join(os.Chown(name, -1, group), os.Chmod(name, mode))
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestNewFilesKeepTheAccessOfTheOld(t *testing.T) {
	inScratch(t)
	groupWritable(t, "samples/package", -1)
	if err := os.Chmod("samples/package/CPL.xml", 0o664); err != nil {
		t.Fatal(err)
	}
	must(t, "add samples/package samples/chapters.xml --in-place")
	for name := range tree(t, "samples/package") {
		info, _ := os.Stat(filepath.Join("samples/package", name))
		want := fs.FileMode(0o660)
		if isCPL, _ := filepath.Match("CPL*", info.Name()); isCPL {
			want = 0o664
		} else if info.IsDir() {
			want = 0o770
		}
		if info.Mode().Perm() != want {
			t.Errorf("%s has the mode %v, want %v", name, info.Mode(), want)
		}
	}
}

func TestTwoUsersEditInTurn(t *testing.T) {
	const group, first, second = 4000, 4001, 4002
	if os.Getuid() != 0 {
		t.Skip("only root can act as two users")
	}
	self, err := os.ReadFile(os.Args[0])
	if err != nil {
		t.Skip(err)
	}
	inScratch(t)
	must(t, "add samples/package samples/chapters.xml -o p")
	groupWritable(t, ".", group)
	// What the first user's killed edit left, closed to the second.
	err = errors.Join(os.WriteFile("imf-tev", self, 0o755), os.Chmod("..", 0o755),
		os.WriteFile("p/.imf-tev-lock", nil, 0o644), os.Chown("p/.imf-tev-lock", first, first),
		os.MkdirAll("p/.imf-tev-staging/new", 0o755), os.Chown("p/.imf-tev-staging", first, first))
	if err != nil {
		t.Fatal(err)
	}
	for _, user := range []uint32{second, first, second} {
		cmd := exec.Command("./imf-tev", split("add p samples/ad-breaks.json --in-place")...)
		cmd.Env = append(os.Environ(), "IMF_TEV_AS_PROGRAM=1")
		asUser := &syscall.Credential{Uid: user, Gid: user, Groups: []uint32{group}}
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: asUser}
		if err := cmd.Start(); err != nil {
			t.Skip("no other user can be had here:", err)
		}
		if err := cmd.Wait(); err != nil {
			t.Fatalf("user %d: %v", user, err)
		}
	}
	must(t, "validate p")
}
