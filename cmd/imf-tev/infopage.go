package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/text"
)

func (s *summary) show(p *page) {
	p.line("%s: %s", s.Path, s.title)
	if t := s.TrackFile; t != nil {
		t.show(p)
	} else if s.MXF != nil {
		showMXF(p, s.MXF)
	}
	if d := s.Document; d != nil {
		span := ""
		if d.First.IsSet() {
			span = fmt.Sprintf(", from count %s to %s", d.First, d.Last)
		}
		p.line("  Events\t%d at %s%s", d.Events, d.EditRate, span)
		p.line("  Objects\t%d", d.Objects)
	}
	for _, c := range s.Compositions {
		c.show(p, s.Package)
	}
	if s.Package == nil {
		return
	}
	if len(s.Package.Sidecars) > 0 {
		p.line("\nSidecars")
	}
	for _, sidecar := range s.Package.Sidecars {
		cpls := strings.Trim(fmt.Sprint(sidecar.CPLs), "[]")
		p.line("  %s\t%s\tfor CPL %s", cmp.Or(sidecar.Path, sidecar.ID.String()), sidecar.Type, cpls)
	}
}

func (t *trackFileInfo) show(p *page) {
	if !t.ID.IsZero() {
		p.line("  Id\t%s", t.ID)
	}
	if t.EditRate.Valid() {
		p.line("  Duration\t%d at %s", t.Duration, t.EditRate)
	}
	p.line("  Document\t%s, %s, %s", t.MIMEType, t.Encoding, text.Count(t.DocumentSize, "byte"))
	for _, uri := range t.Schemes {
		p.line("  Scheme\t%s", uri)
	}
	for _, r := range t.Resources {
		p.line("  Resource\t%s (%s, %s)", r.ID, r.MIMEType, text.Count(r.Size, "byte"))
	}
}

func showMXF(p *page, m *mxf.Summary) {
	p.line("  Pattern\t%s, %s", m.OperationalPattern, m.Status)
	if m.Writer != "" {
		p.line("  Writer\t%s", m.Writer)
	}
	for i, pack := range m.Packages {
		p.line("  Package %d\t%s", i+1, commaList(pack.Kind, pack.Name, pack.Descriptor))
		for _, t := range pack.Tracks {
			length := "static"
			if t.EditRate.Valid() {
				length = "at " + t.EditRate.String()
			}
			if t.Duration != nil {
				length = fmt.Sprint(*t.Duration, " ", length)
			}
			p.line("    Track %d\t%s", t.ID, commaList(t.Kind, t.Name, length, t.Timecode))
		}
	}
}

// commaList joins those of its arguments that are not empty.
func commaList(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}

func (c composition) show(p *page, pack *imp.Package) {
	p.line("\n%s", c.Title)
	p.line("  CPL\t%s (%s)", c.ID, cmp.Or(c.Path, "in another package"))
	p.line("  Length\t%d at %s in %s", c.Duration, c.EditRate, text.Count(len(c.Segments), "segment"))
	if c.StartTimecode != "" {
		p.line("  Start\t%s", c.StartTimecode)
	}
	paths := map[imf.ID]string{}
	for _, a := range pack.Assets {
		if a.Present {
			paths[a.ID] = a.Path
		}
	}
	for _, m := range c.Missing {
		paths[m.ID] = m.ID.String() + " (not in this package)"
	}
	for _, t := range c.Tracks {
		resources := text.Count(len(t.Resources), "resource")
		p.line("  Track %s\t%s", t.Kind, commaList(t.ID.String(), t.Element.Name, t.EditRate.String(), resources))
		c.showTrack(p, t, paths)
	}
	for _, carrier := range c.Carriers {
		if carrier.Kind == imp.CarrierSidecar {
			p.line("  Sidecar of events\t%s", carrier.Path)
			p.line("    Name\t%s", carrier.Name)
		}
	}
}

func (c composition) showTrack(p *page, t cpl.Track, paths map[imf.ID]string) {
	if t.Name != "" {
		p.line("    Name\t%s", t.Name)
	}
	if t.Kind == cpl.Markers {
		count := 0
		for _, r := range t.Resources {
			count += len(r.Markers)
		}
		p.line("    Markers\t%d", count)
	}
	if len(t.Resources) > 0 && t.Resources[0].Descriptor != nil {
		d := t.Resources[0].Descriptor
		p.line("    Document\t%s, %s, %s", d.MIMEType, d.Encoding, d.EditRate)
		p.line("    Scheme\t%s", strings.Join(d.Schemes, " "))
	}
	for _, id := range t.TrackFiles() {
		p.line("    File\t%s", cmp.Or(paths[id], id.String()))
	}
	for _, r := range t.Relationships {
		kind := "missing"
		if i := slices.IndexFunc(c.Tracks, func(t cpl.Track) bool { return t.ID == r.Track }); i >= 0 {
			kind = string(c.Tracks[i].Kind)
		}
		p.line("    Related to\t%s", commaList(kind+" track "+r.Track.String(), r.Kind))
	}
}
