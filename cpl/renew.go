package cpl

import (
	"io"
	"slices"
	"time"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// A renewal is the file after [Playlist.Renew]. The timeline has not changed, so the
// file is not parsed again, and the Playlist keeps the tree of the earlier text.
type renewal struct{ text, data pieces }

// pieces are the parts of a file, in order. Most share the memory of an earlier text.
type pieces [][]byte

func (p pieces) join() []byte { return slices.Concat(p...) }

// Renew makes the CPL a new one, as any edit requires: it gets a new Id,
// IssueDate and Creator, and loses its signature.
func (p *Playlist) Renew(env imf.Env) error {
	q := p.Clone()
	e := q.edit(env)
	q.ID = e.newID()
	q.IssueDate = env.Now().Format(time.RFC3339)
	q.Creator = product.Creator()
	q.Signed = false
	q.renewed = new(renewal) // so that finish stamps the text
	text, data, err := e.finish()
	if err != nil {
		return err
	}
	*q.renewed = renewal{text, data}
	wasSigned := p.tree.root.Get("Signer") != nil || p.tree.root.Get("Signature") != nil
	if wasSigned && p.renewed == nil {
		env.Report(rule.CPLSignatureDropped.At(p.tree.file(), "the CPL's signature no longer holds and was dropped"))
	}
	*p = *q
	return nil
}

// stamp writes a renewal into the text of the tree.
func (e *edit) stamp() {
	root := e.tree.root
	set := func(name, text string) {
		if el := root.Get(name); el != nil {
			e.xml.SetText(el, text)
		} else {
			e.xml.InsertAfter(root.Before(name), leaf(root.Parent.Space, name, text))
		}
	}
	set("Id", e.p.ID.String())
	set("IssueDate", e.p.IssueDate)
	set("Creator", e.p.Creator)
	for _, el := range slices.Concat(root.All("Signer"), root.All("Signature")) {
		e.xml.Remove(el)
	}
}

// Bytes returns the file, in the encoding it was read in.
func (p *Playlist) Bytes() []byte { return p.data().join() }

// WriteTo writes what [Playlist.Bytes] returns, without a copy of it in memory.
func (p *Playlist) WriteTo(w io.Writer) (written int64, err error) {
	for _, piece := range p.data() {
		n, err := w.Write(piece)
		written += int64(n)
		if err != nil {
			return written, err
		}
	}
	return written, nil
}

func (p *Playlist) data() pieces {
	if p.renewed != nil {
		return p.renewed.data
	}
	return pieces{p.tree.doc.Data}
}

// Text returns the file as UTF-8, with its own line ends.
func (p *Playlist) Text() []byte {
	if p.renewed != nil {
		return p.renewed.text.join()
	}
	return slices.Clone(p.tree.doc.Text)
}
