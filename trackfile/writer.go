package trackfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// A Header is all that a [Writer] must know before the first payload byte.
type Header struct {
	ID imf.ID // the track file id; zero for a new one
	Descriptor
	DocumentSize int64
	Resources    []imf.Resource // their Open is not used
}

// A Writer writes a track file from front to back, for callers that produce the
// payloads as they go: write the document, call [Writer.Next] before each
// resource, then [Writer.Close]. It does not look at the payloads; [Wrap] does.
// After an error, every call returns that error.
type Writer struct {
	w          io.Writer
	id         imf.ID
	size       int64
	descriptor *mxf.Set
	parts      []part // not yet begun
	resources  int    // not yet begun
	left       int64  // bytes that the current payload lacks
	buf        []byte // a partition pack, used again for the next
	err        error
}

var errClosed = errors.New("the track file writer is closed")

// NewWriter writes the start of a track file. Every field of h but the ID must
// be set and conform.
func NewWriter(w io.Writer, h Header, env imf.Env) (*Writer, error) {
	if err := h.checkWritable(); err != nil {
		return nil, err
	}
	if h.ID.IsZero() {
		h.ID = env.NewID()
	}
	tw := &Writer{w: w, id: h.ID, descriptor: newDescriptor(h), resources: len(h.Resources)}
	preface := newPreface(h, tw.descriptor, env)
	metadata, err := mxf.EncodeMetadata([]*mxf.Set{preface}, mxf.EncodeOptions{Terminate: true}, env)
	if err != nil {
		return nil, err
	}
	tw.parts, err = newParts(h, metadata, env.NewID())
	if err != nil {
		return nil, err
	}
	tw.size, err = assignOffsets(tw.parts)
	if err != nil {
		return nil, err
	}
	if err := tw.advance(); err != nil {
		return nil, err
	}
	return tw, nil
}

// ID returns the track file id.
func (w *Writer) ID() imf.ID { return w.id }

// Size returns the size that the finished file has.
func (w *Writer) Size() int64 { return w.size }

// RegXML returns the descriptor as a CPL carries it.
func (w *Writer) RegXML() (*etree.Element, error) { return mxf.RegXML(w.descriptor) }

// Write adds bytes to the current payload, up to the size in the Header.
func (w *Writer) Write(p []byte) (n int, err error) {
	if w.err == nil && int64(len(p)) > w.left {
		w.err = errors.New("a payload is longer than the header says")
	}
	if w.err == nil {
		n, w.err = w.w.Write(p)
		w.left -= int64(n)
	}
	return n, w.err
}

// Next ends the current payload and begins the next resource.
func (w *Writer) Next() error {
	if w.err == nil && w.resources == 0 {
		w.err = errors.New("the header lists no further resource")
	}
	w.resources--
	return w.advance()
}

// Close ends the last payload and the file. It does not close the underlying
// writer.
func (w *Writer) Close() error {
	if w.err == nil && w.resources > 0 {
		w.err = fmt.Errorf("%d of the header's resources were not written", w.resources)
	}
	err := w.advance()
	if err == nil {
		w.err = errClosed
	}
	return err
}

// advance writes all that comes before the next payload, or to the end.
func (w *Writer) advance() error {
	if w.err == nil && w.left > 0 {
		w.err = fmt.Errorf("a payload is %d bytes shorter than the header says", w.left)
	}
	for w.err == nil && len(w.parts) > 0 {
		p := w.parts[0]
		w.parts[0] = part{} // lets its data be freed
		w.parts = w.parts[1:]
		w.left = p.payload
		w.err = w.begin(p)
		if p.pack.BodySID != 0 { // a payload comes next
			break
		}
	}
	return w.err
}

// begin writes a partition up to its payload.
func (w *Writer) begin(p part) (err error) {
	w.buf, err = p.pack.AppendBinary(w.buf[:0])
	if err != nil {
		return err
	}
	if _, err := w.w.Write(w.buf); err != nil {
		return err
	}
	_, err = w.w.Write(p.data)
	return err
}
