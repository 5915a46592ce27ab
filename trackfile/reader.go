package trackfile

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"slices"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A Reader gives access to a track file. It has read the file's structure, and
// reads payloads only when asked. It is safe for concurrent use if its source is.
type Reader struct {
	ID         imf.ID         `json:"id"`         // the track file id
	Descriptor Descriptor     `json:"descriptor"` // its EditRate is valid; what else the file lacks is zero
	Resources  []imf.Resource `json:"resources"`

	// Offset is nil in an IMF track file. Other MXF files may put time zero of
	// the events this many seconds after their own start. The document's times
	// do not include it, so apply it or refuse the file.
	Offset *big.Rat `json:"offset,omitempty"`

	document   imf.Source
	descriptor *mxf.Set
}

// A ReadCloser is a [Reader] that must be closed.
type ReadCloser struct {
	*Reader
	file io.Closer
}

// Close closes the file, after which no payload can be read.
func (r *ReadCloser) Close() error { return r.file.Close() }

// detectSize covers the longest run-in, a partition pack and a primer.
const detectSize = 192 << 10

// Detect reports whether src is an MXF file that describes Timed Events. It also
// reports true for one that has their labels but is too damaged to be read.
func Detect(src imf.Source) bool {
	if !mxf.Detect(src) {
		return false
	}
	schemesKey := mxf.LookupClass(descriptorClass).Property("EventSchemeURIs").Key
	if !startMentions(src, containerLabel, schemesKey) {
		return false
	}
	_, err := openFile(src, imf.Env{})
	return !errors.Is(err, ErrNotTimedEvents)
}

// DetectTimedText reports whether [NewReader] would fail with [ErrTimedText]. It is
// quick for a file of any other kind.
func DetectTimedText(src imf.Source) bool {
	if !startMentions(src, timedTextLabel) {
		return false
	}
	_, err := openFile(src, imf.Env{})
	return errors.Is(err, ErrTimedText)
}

// startMentions looks for labels, whatever their versions, in the first bytes of a
// file. Files that have none of them may have much metadata, which is not worth reading.
func startMentions(src imf.Source, labels ...klv.UL) bool {
	head := make([]byte, min(src.Size, detectSize))
	n, _ := src.Data.ReadAt(head, 0)
	return slices.ContainsFunc(labels, func(label klv.UL) bool { return bytes.Contains(head[:n], label[8:]) })
}

// OpenReader opens the named track file.
func OpenReader(name string, env imf.Env) (*ReadCloser, error) {
	f, err := source.Open(name)
	if err != nil {
		return nil, err
	}
	r, err := NewReader(f.Source, env)
	if err != nil {
		f.Close()
		return nil, err
	}
	return &ReadCloser{r, f}, nil
}

// NewReader reads the structure of a track file. It fails if the file is cut
// short or a payload is missing. Lesser faults in the payloads or their timing
// are reported to env; [Check] finds all others.
func NewReader(src imf.Source, env imf.Env) (*Reader, error) {
	f, err := openFile(src, env)
	if err != nil {
		return nil, err
	}
	f.partitions, err = f.Partitions()
	if err != nil {
		return nil, err
	}
	var refused refusal
	f.report = env.Report
	f.reportFatal = refused.report
	r := f.describe()
	if err := f.findPayloads(r); err != nil {
		return nil, err
	}
	if refused.err != nil {
		return nil, refused.err
	}
	return r, nil
}

// Document returns the Timed Events Resource. It reads from the Reader's source.
func (r *Reader) Document() imf.Source { return r.document }

// RegXML returns the descriptor as a CPL carries it.
func (r *Reader) RegXML() (*etree.Element, error) { return mxf.RegXML(r.descriptor) }
