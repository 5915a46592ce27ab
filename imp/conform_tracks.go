package imp

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

// carryTracks re-cuts the Timed Events tracks, brings their files along, and reports on each.
func (k *conformer) carryTracks() error {
	opt := cpl.ConformOptions{Empty: k.wrapEmpty, Inserts: k.opt.Inserts}
	before := map[imf.ID]carrier{}
	for _, c := range k.carried.ofKind(CarrierTrack) {
		opt.Tracks = append(opt.Tracks, c.ID)
		before[c.ID] = c
	}
	if len(opt.Tracks) == 0 {
		return nil
	}
	if _, err := k.cut.Conform(k.old, opt, k.env); err != nil {
		return err
	}
	for i := range k.cut.Tracks {
		t := &k.cut.Tracks[i]
		c, wasCarried := before[t.ID]
		if !wasCarried {
			continue
		}
		if err := k.bringFiles(t); err != nil {
			return err
		}
		report, err := k.account(c, t)
		if err != nil {
			return err
		}
		k.reports = append(k.reports, report)
		k.report(t, "")
	}
	return nil
}

// bringFiles copies the files that the package lacks, since the receiver of the new
// cut may never have had the old one.
func (k *conformer) bringFiles(t *cpl.Track) error {
	for _, id := range t.TrackFiles() {
		holder := holderOf(id, k.from, k.p)
		if holder == nil || k.p.holds(id) {
			continue
		}
		if err := k.carry(holder, id); err != nil {
			return err
		}
	}
	return nil
}

func (k *conformer) wrapEmpty(d trackfile.Descriptor) (cpl.TrackFile, error) {
	file, err := k.emptyFile(d, k.opt.Empty)
	k.blank[file.ID] = true
	return file, err
}

// emptyFile writes a track file with no events that can stand beside those that
// d describes. It needs doc only for a scheme other than the Simple Scheme.
func (c *change) emptyFile(d trackfile.Descriptor, doc imf.Source) (cpl.TrackFile, error) {
	at := c.p.inv.place(c.source.Path)
	if slices.Contains(d.Schemes, simplescheme.URI) {
		data, err := emptyDocument(d, c.env.NewID())
		if err != nil {
			return cpl.TrackFile{}, at.Failf("an empty document for the new picture cannot be made: %w", err).
				Advise("add the old cut's events again as UTF-8")
		}
		doc = imf.NewSource("the empty document", data)
	} else if doc.Data == nil {
		return cpl.TrackFile{}, at.Failf("the new picture needs a document of the scheme %.200q that has no events",
			strings.Join(d.Schemes, " ")).
			Advise("give one with %s", imf.OptionEmpty)
	}
	file, _, err := c.wrap(trackfile.Content{Descriptor: d, Document: doc}, trackfile.WrapOptions{})
	return file, err
}

// emptyDocument has the form and encoding of d, which 9.2.2 holds constant.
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
