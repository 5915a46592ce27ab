package trackfile

import (
	"bufio"
	"context"
	"crypto/sha1"
	"io"
	"math/big"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/stage"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// WrapOptions adjust [Wrap] and [WrapFile].
type WrapOptions struct {
	// ID is the track file id; zero for a new one.
	ID imf.ID

	// NoValidate stores the document without reading it through. What the
	// Descriptor leaves empty is then judged from the document's start.
	NoValidate bool

	// Checked is what [simplescheme.Check] returned for this very document, if it
	// reported nothing. The document is then not checked again.
	Checked *simplescheme.Summary

	// NoHash leaves [Result.SHA1] empty, which saves work.
	NoHash bool

	// MinDuration is a time in seconds that the file must last, such as the
	// length of the composition it is made for.
	MinDuration *big.Rat

	// Force lets WrapFile replace a file.
	Force bool
}

// A Result describes a track file that was written: all that a CPL and a
// Packing List need to know of it.
type Result struct {
	ID         imf.ID     `json:"id"`
	Descriptor Descriptor `json:"descriptor"`
	Size       int64      `json:"size"`
	SHA1       []byte     `json:"sha1,omitempty"`

	// Summary is nil unless a Simple Scheme document was validated.
	Summary *simplescheme.Summary `json:"-"`

	descriptor *mxf.Set
}

// RegXML returns the descriptor as a CPL carries it.
func (r Result) RegXML() (*etree.Element, error) { return mxf.RegXML(r.descriptor) }

// Wrap writes a track file that holds the bytes of c unchanged. It fills in what
// the Descriptor leaves empty, and refuses values that the document contradicts.
// A Simple Scheme document needs no values; other text needs Schemes and
// EditRate. Faults in the document are reported to env, and nothing is written.
func Wrap(ctx context.Context, w io.Writer, c Content, opt WrapOptions, env imf.Env) (Result, error) {
	c, summary, err := complete(ctx, c, opt, env)
	if err != nil {
		return Result{}, err
	}
	hash := sha1.New()
	if !opt.NoHash {
		w = hashingWriter{w, hash}
	}
	buffered := bufio.NewWriterSize(w, copySize/4) // gathers small resources; large writes pass it by
	header := Header{ID: opt.ID, Descriptor: c.Descriptor, DocumentSize: c.Document.Size, Resources: c.Resources}
	tw, err := NewWriter(buffered, header, env)
	if err != nil {
		return Result{}, err
	}
	if err := writePayloads(ctx, tw, c, env); err != nil {
		return Result{}, err
	}
	if err := buffered.Flush(); err != nil {
		return Result{}, err
	}
	result := Result{
		ID:         tw.ID(),
		Descriptor: c.Descriptor,
		Size:       tw.Size(),
		Summary:    summary,
		descriptor: tw.descriptor,
	}
	if !opt.NoHash {
		result.SHA1 = hash.Sum(nil)
	}
	return result, nil
}

func writePayloads(ctx context.Context, w *Writer, c Content, env imf.Env) error {
	copier := newCopier(ctx, "wrapping", c, env)
	if err := copier.document(w, c.Document); err != nil {
		return err
	}
	for _, res := range c.Resources {
		if err := w.Next(); err != nil {
			return err
		}
		if err := copier.resource(w, res); err != nil {
			return err
		}
	}
	return w.Close()
}

// WrapFile is [Wrap] to a file, which appears whole or not at all.
func WrapFile(ctx context.Context, path string, c Content, opt WrapOptions, env imf.Env) (Result, error) {
	var result Result
	err := stage.File(path, opt.Force, func(w io.Writer) (err error) {
		result, err = Wrap(ctx, w, c, opt, env)
		if err != nil {
			return err
		}
		return env.Approve()
	})
	if err != nil {
		return Result{}, err
	}
	return result, nil
}
