package imf

import (
	"bytes"
	"io"
)

// A Source is an input that can be read more than once and in any order: a
// file, memory, or a range of another Source. Whoever opened Data closes it,
// once nothing that was read from the Source is in use any more.
type Source struct {
	Name string // for messages only
	Data io.ReaderAt
	Size int64
}

// NewSource returns a Source that reads from memory.
func NewSource(name string, data []byte) Source {
	return Source{Name: name, Data: bytes.NewReader(data), Size: int64(len(data))}
}

// Reader returns a new reader of the whole Source.
func (s Source) Reader() *io.SectionReader { return io.NewSectionReader(s.Data, 0, s.Size) }

// A Resource is a Timed Events Ancillary Resource (ST 2067-206 clause 6), such
// as a picture that events refer to. It is opened only when its bytes are
// needed, since there may be more of them than a process can hold open.
type Resource struct {
	ID       string                        `json:"id"`       // the text by which the document refers to it
	MIMEType string                        `json:"mimeType"` // detected on wrapping if empty
	Size     int64                         `json:"size"`
	Open     func() (io.ReadCloser, error) `json:"-"`
}
