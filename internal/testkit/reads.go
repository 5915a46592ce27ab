package testkit

import (
	"bytes"
	"io"
	"io/fs"
	"sync"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A ReadLog is a file system that remembers which bytes of its files were read. The
// files of FS must have ReadAt.
type ReadLog struct {
	FS fs.FS

	mu    sync.Mutex
	reads []loggedRead
}

type loggedRead struct {
	name       string
	start, end int64
}

// Open implements [fs.FS].
func (l *ReadLog) Open(name string) (fs.File, error) {
	f, err := l.FS.Open(name)
	if err != nil {
		return nil, err
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return f, nil
	}
	return loggedFile{File: f, name: name, log: l}, nil
}

// Source opens a file until the test ends.
func (l *ReadLog) Source(t testing.TB, name string) imf.Source {
	t.Helper()
	f, err := source.OpenFS(l, name, name)
	NoError(t, err)
	t.Cleanup(func() { f.Close() })
	return f.Source
}

// Loads returns how often a file has been read whole in one call, as for parsing a CPL.
func (l *ReadLog) Loads(name string) int {
	size := Must(fs.Stat(l.FS, name)).Size()
	return l.count(func(r loggedRead) bool { return r == loggedRead{name, 0, size} })
}

// Passes returns how often the middle of a file has been read. For a file that is much
// longer than the start by which it is recognised, that is how often it was read through.
func (l *ReadLog) Passes(name string) int {
	middle := Must(fs.Stat(l.FS, name)).Size() / 2
	return l.count(func(r loggedRead) bool { return r.name == name && r.start <= middle && middle < r.end })
}

// HeaderParses returns how often the header metadata of an MXF file has been parsed.
// A parser begins with the value of the primer, where no other read starts.
func (l *ReadLog) HeaderParses(name string) int {
	const primerKey = "\x06\x0e\x2b\x34\x02\x05\x01\x01\x0d\x01\x02\x01\x01\x05\x01\x00"
	const lengthSize = 4
	key := bytes.Index(Must(fs.ReadFile(l.FS, name)), []byte(primerKey))
	value := int64(key + len(primerKey) + lengthSize)
	return l.count(func(r loggedRead) bool { return r.name == name && r.start == value })
}

func (l *ReadLog) count(matches func(loggedRead) bool) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	n := 0
	for _, r := range l.reads {
		if matches(r) {
			n++
		}
	}
	return n
}

type loggedFile struct {
	fs.File
	name string
	log  *ReadLog
}

func (f loggedFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.File.(io.ReaderAt).ReadAt(p, offset)
	f.log.mu.Lock()
	defer f.log.mu.Unlock()
	f.log.reads = append(f.log.reads, loggedRead{f.name, offset, offset + int64(n)})
	return n, err
}
