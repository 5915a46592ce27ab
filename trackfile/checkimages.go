package trackfile

import (
	"bytes"
	"io"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// checkImages reports markers whose image is none of the resources. Other
// schemes do not say which of their values are references.
func (p *payload) checkImages(resources []imf.Resource, env imf.Env) error {
	if p.simple == nil || !p.simple.Valid || !p.mayContain(markers.URI) || !p.mayContain("image") {
		return nil
	}
	doc, err := simplescheme.Read(p.src, imf.Env{})
	if err != nil {
		return err
	}
	held := map[string]bool{}
	for _, res := range resources {
		held[res.ID] = true
	}
	var dangling rule.Tally
	for e, err := range doc.All() {
		if err != nil {
			return err
		}
		m, _ := markers.FromFields(e.Fields)
		if m.Image != "" && !held[m.Image] {
			dangling.Add(rule.TrackImageMissing, imf.Place{File: p.src.Name},
				"the image %.200q of event %.100q is not in the track file", m.Image, e.ID)
		}
	}
	dangling.Report(env)
	return nil
}

// mayContain is a quick search that spares most documents a second parsing.
func (p *payload) mayContain(word string) bool {
	if !strings.EqualFold(p.encoding.Name, "UTF-8") {
		return true
	}
	buf := make([]byte, min(p.src.Size, copySize)+int64(len(word))) // so that chunks overlap
	for offset := int64(0); offset < p.src.Size; offset += copySize {
		n, err := p.src.Data.ReadAt(buf, offset)
		if bytes.Contains(buf[:n], []byte(word)) || err != nil && err != io.EOF {
			return true
		}
	}
	return false
}
