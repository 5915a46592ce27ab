package imp

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

// emptyFile writes a track file with no events that can be in one track with those that
// d describes. It needs doc only for a scheme other than the Simple Scheme.
func (c *change) emptyFile(d trackfile.Descriptor, doc imf.Source) (cpl.TrackFile, error) {
	at := c.p.inv.place(c.source.Path)
	if isSimpleScheme(d) {
		data, err := emptyDocument(d, c.env.NewID())
		if err != nil {
			return cpl.TrackFile{}, at.Failf("an empty document for the new picture cannot be made: %w", err).
				Advise("add the old cut's events again as UTF-8")
		}
		doc = imf.NewSource("the empty document", data)
	} else if doc.Data == nil {
		const cause = "the new picture needs a document of the scheme %.200q that has no events"
		return cpl.TrackFile{}, at.Failf(cause, strings.Join(d.Schemes, " ")).
			Advise("give one with %s", imf.OptionEmpty)
	}
	file, _, err := c.wrap(trackfile.Content{Descriptor: d, Document: doc}, trackfile.WrapOptions{})
	return file, err
}

// emptyDocument returns a document in the form and encoding of d, which must be the same
// throughout a track (9.2.2).
func emptyDocument(d trackfile.Descriptor, id imf.ID) ([]byte, error) {
	form := simplescheme.XML
	if filetype.IsJSON(d.MIMEType) {
		form = simplescheme.JSON
	}
	var buf bytes.Buffer
	doc := &simplescheme.Document{ID: id.String(), EditRate: d.EditRate}
	if err := simplescheme.Write(&buf, doc, form); err != nil {
		return nil, err
	}
	codec, _ := ianaindex.IANA.Encoding(d.Encoding)
	if codec == nil {
		return nil, fmt.Errorf("the encoding %.40q is not known", d.Encoding)
	}
	declared := bytes.Replace(buf.Bytes(), []byte(`encoding="UTF-8"`), []byte(`encoding="`+d.Encoding+`"`), 1)
	return codec.NewEncoder().Bytes(declared)
}
