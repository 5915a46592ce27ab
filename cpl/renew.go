package cpl

import (
	"bytes"
	"slices"
	"time"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// A renewal is the file after [Playlist.Renew]. The timeline is as it was, so a
// large CPL is spared being read again: its tree stays that of the earlier text.
type renewal struct{ text, data []byte }

// Renew makes the CPL a new one, as any edit requires: it gets a new Id,
// IssueDate and Creator, and loses its signature.
func (p *Playlist) Renew(env imf.Env) error {
	q := p.Clone()
	e := q.edit(env)
	q.ID, q.IssueDate, q.Creator = e.newID(), env.Now().Format(time.RFC3339), product.Creator()
	q.Signed, q.renewed = false, new(renewal)
	text, data, err := e.finish()
	if err != nil {
		return err
	}
	*q.renewed = renewal{text, data}
	if root := p.tree.root; p.renewed == nil && (root.Get("Signer") != nil || root.Get("Signature") != nil) {
		env.Report(rule.CPLSignatureDropped.At(p.tree.file(), "the CPL's signature no longer holds and was dropped"))
	}
	*p = *q
	return nil
}

// stamp writes a renewal into the text of the tree.
func (e *edit) stamp() {
	root := e.tree.root
	for _, field := range [][2]string{{"Id", e.p.ID.String()}, {"IssueDate", e.p.IssueDate}, {"Creator", e.p.Creator}} {
		if name, text := field[0], field[1]; root.Get(name) != nil {
			e.xml.SetText(root.Get(name), text)
		} else {
			e.xml.InsertAfter(root.Before(name), leaf(root.Parent.Space, name, text))
		}
	}
	for _, el := range slices.Concat(root.All("Signer"), root.All("Signature")) {
		e.xml.Remove(el)
	}
}

// Bytes returns the file, in the encoding it was read in.
func (p *Playlist) Bytes() []byte {
	if p.renewed != nil {
		return bytes.Clone(p.renewed.data)
	}
	return bytes.Clone(p.tree.doc.Data)
}

// Text returns the file as UTF-8, with its own line ends.
func (p *Playlist) Text() []byte {
	if p.renewed != nil {
		return bytes.Clone(p.renewed.text)
	}
	return bytes.Clone(p.tree.doc.Text)
}
