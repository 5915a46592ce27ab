package source

import (
	"bytes"
	"io"
	"os"

	"github.com/imf-tev/imf-tev/imf"
)

// spoolMemory is how much a spool holds before it moves to a temporary file.
const spoolMemory = 2 << 20

// Spool returns what write writes as a Source, in bounded memory.
func Spool(name string, write func(io.Writer) error) (*File, error) {
	s := new(spool)
	if err := write(s); err != nil {
		s.Close()
		return nil, err
	}
	if s.file == nil {
		return &File{imf.NewSource(name, s.memory.Bytes()), s}, nil
	}
	return &File{imf.Source{Name: name, Data: s.file.File, Size: s.size}, s}, nil
}

type spool struct {
	memory bytes.Buffer
	file   *TempFile // nil while the content fits in memory
	size   int64
}

func (s *spool) Write(p []byte) (n int, err error) {
	s.size += int64(len(p))
	if s.size <= spoolMemory {
		return s.memory.Write(p)
	}
	if s.file == nil {
		err = s.moveToFile()
	}
	if err == nil {
		n, err = s.file.Write(p)
	}
	if err != nil {
		return n, imf.Failf("cannot write a temporary file: %w", err).
			Advise("make room in %s or choose another folder with TMPDIR", os.TempDir())
	}
	return n, nil
}

func (s *spool) moveToFile() error {
	file, err := NewTempFile()
	if err != nil {
		return err
	}
	s.file = file
	_, err = s.memory.WriteTo(file)
	s.memory = bytes.Buffer{}
	return err
}

func (s *spool) Close() error {
	if s.file == nil {
		return nil
	}
	return s.file.Close()
}
