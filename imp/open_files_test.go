package imp

import (
	"fmt"
	"io/fs"
	"os"
	"sync/atomic"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// A busyFS counts the files that are open.
type busyFS struct {
	fs.FS
	open atomic.Int64
}

type busyFile struct {
	*os.File
	in *busyFS
}

func (b *busyFS) Open(name string) (fs.File, error) {
	f, err := b.FS.Open(name)
	if err != nil {
		return nil, err
	}
	b.open.Add(1)
	return busyFile{f.(*os.File), b}, nil
}

func (f busyFile) Close() error {
	f.in.open.Add(-1)
	return f.File.Close()
}

func TestCheckClosesEachSidecarBeforeTheNext(t *testing.T) {
	var files []Attachment
	for i := range 5 {
		src := sampleInput(t, "chapters.xml")
		src.Name = fmt.Sprintf("list%d.xml", i)
		files = append(files, Attachment{Source: src})
	}
	dir := mustAttach(t, copySample(t), SidecarOptions{}, newDir(t), files...).Dir

	fsys := &busyFS{FS: os.DirFS(dir)}
	openAtEnd := int64(-1)
	// the last is that hashes were skipped
	env := imf.Env{OnFinding: func(imf.Finding) { openAtEnd = fsys.open.Load() }}
	_, err := CheckFS(t.Context(), fsys, ".", CheckOptions{NoHashes: true}, env)
	testkit.NoError(t, err)
	if openAtEnd != 0 {
		t.Errorf("%d files were open at the end of the check", openAtEnd)
	}
}
