package source

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

func TestSpoolLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	for _, size := range []int{0, 10, spoolMemory + 70000} {
		data := bytes.Repeat([]byte("abcdefg"), size/7)
		f, err := Spool("s", func(w io.Writer) error {
			_, err := io.Copy(w, io.LimitReader(bytes.NewReader(data), 1<<30))
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := io.ReadAll(f.Reader()); !bytes.Equal(got, data) {
			t.Errorf("%d bytes came back as %d", len(data), len(got))
		}
		f.Close()
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestOpenRefuses(t *testing.T) {
	_, err := Open("absent.xml")
	if !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "absent.xml: ") {
		t.Errorf("got %v", err)
	}
	if _, err := Open(t.TempDir()); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("got %v", err)
	}
}

func TestWithContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	src := WithContext(ctx, imf.NewSource("s", []byte("abc")))
	cancel()
	if _, err := io.ReadAll(src.Reader()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
