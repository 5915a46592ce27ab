package imp

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// attachWhole attaches a file unchanged, under its own Id if it has one.
func (c *change) attachWhole(src imf.Source) error {
	at := imf.Place{File: src.Name}
	src = source.WithContext(c.ctx, src)
	if holdsTLC(src) {
		c.env.Report(rule.SidecarTLCInMXF.At(at, "Photon aborts on a package with an MXF sidecar that holds DMS-TLC"))
	}
	id := ownID(src)
	if _, written := c.written[id]; written {
		return at.Failf("another of the files has this file's Id, %s", id).Advise("attach only one of them")
	}
	if it := c.p.inv.byID[id]; it != nil {
		if it.Kind != KindSidecar || !c.hasHashOf(it, src) {
			return at.Failf("the package has this file's Id, %s, for another asset or another use (%s)", id, it.Path).
				Advise("attach a file with a new Id")
		}
		if c.out.InPlace && it.Present {
			c.reattached = append(c.reattached, it.Asset)
			return nil
		}
		c.gone[id] = true // the old entry gives way to the new one
	}
	_, err := c.attachBytes(id, filepath.Base(src.Name), src.Size, src.Reader(), at)
	return err
}

// ownID returns the Id by which a package must list an MXF file (ST 2067-2 7.3.1)
// or an Output Profile List. It is zero for any other file.
func ownID(src imf.Source) imf.ID {
	if kind, _ := Detect(src); kind == KindOPL {
		doc, err := xmldoc.Parse(src, imf.Env{})
		if err != nil {
			return imf.ID{}
		}
		id, _ := imf.ParseID(xmldoc.Value(doc.Root.SelectElement("Id")))
		return id
	}
	if !mxf.Detect(src) {
		return imf.ID{}
	}
	id, _ := packageID(src)
	return id
}

func holdsTLC(src imf.Source) bool {
	if !mxf.Detect(src) {
		return false
	}
	tracks, _ := tlc.Read(src, tlc.MXF, tlc.Options{Package: "all"}, imf.Env{})
	return len(tracks) > 0
}

// noteEssenceLeft says what the conversion of an MXF file leaves out, unless the
// caller named the part to read.
func (c *change) noteEssenceLeft(f Attachment, from format.Format) {
	if !from.IsMXF() || from.IsTrackFile() || f.Options.From != "" {
		return
	}
	r, err := mxf.NewReader(f.Source, imf.Env{})
	if err != nil {
		return
	}
	names := map[string]string{"picture": "picture", "sound": "sound", "data": "subtitles or data"}
	var left []string
	for _, p := range r.Summary().Packages {
		for _, t := range p.Tracks {
			if name := names[t.Kind]; name != "" && !slices.Contains(left, name) {
				left = append(left, name)
			}
		}
	}
	if len(left) > 0 {
		c.env.Report(rule.SidecarEssenceLeft.At(imf.Place{File: f.Source.Name},
			"only the timecode or labels of this file are attached, and not its %s", strings.Join(left, " and ")))
	}
}

// moreOwners returns the CPLs of [Options.MoreCPLs], each once, without the first owner.
func (c *change) moreOwners() []imf.ID {
	var ids []imf.ID
	for _, other := range c.p.more {
		if other.ID != c.source.ID && !slices.Contains(ids, other.ID) {
			ids = append(ids, other.ID)
		}
	}
	return ids
}

// noteOtherTimelines warns if a marker list would land elsewhere on another of the
// compositions that it is attached to.
func (c *change) noteOtherTimelines(f Attachment) error {
	first := f.Options.Timeline
	for _, info := range c.p.more {
		other, err := c.p.ReadCPL(info, imf.Env{})
		if err != nil {
			return err
		}
		if tl := other.Timeline(); !tl.Rate.Equal(first.Rate) || tl.Start != first.Start {
			c.env.Report(rule.SidecarTimelinesDiffer.At(imf.Place{File: f.Source.Name},
				"the list was read at %s from %s, but %s runs at %s from %s",
				first.Rate, first.Start, info.Path, tl.Rate, tl.Start))
		}
	}
	return nil
}
