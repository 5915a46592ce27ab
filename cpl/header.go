package cpl

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

func (r *reader) readHeader() {
	p := r.p
	c := r.own.Match(r.doc.Root, formPlaylist)
	r.root = c
	p.ID = r.singleID(c, "Id")
	p.Title = xmldoc.Value(c.Get("ContentTitle"))
	p.Issuer = xmldoc.Value(c.Get("Issuer"))
	p.Creator = xmldoc.Value(c.Get("Creator"))
	p.Signed = c.Get("Signature") != nil
	p.EditRate = r.rate(r.single(c, "EditRate"), imf.Rate{})
	if el := c.Get("IssueDate"); el != nil {
		p.IssueDate = xmldoc.Value(el)
		if !xmldoc.IsDateTime(p.IssueDate) {
			r.note(rule.CPLValue, el, "IssueDate is %.60q, which is not a date and time like 2026-01-31T12:00:00Z",
				p.IssueDate)
		}
	}
	if el := c.Get("CompositionTimecode"); el != nil {
		r.readTimecode(r.own.Match(el, formTimecode))
	}
}

// singleID reads an id that the timeline depends on.
func (r *reader) singleID(c xmldoc.Children, name string) imf.ID {
	el := r.single(c, name)
	id, ok := r.id(el, &r.own)
	if !ok {
		r.refuse(el, fmt.Sprintf("%.60q is not a UUID", xmldoc.Value(el)))
	}
	return id
}

func (r *reader) readTimecode(c xmldoc.Children) {
	drop := c.Get("TimecodeDropFrame")
	rate := c.Get("TimecodeRate")
	start := c.Get("TimecodeStartAddress")
	if drop == nil || rate == nil || start == nil {
		return
	}
	isDrop, dropErr := strconv.ParseBool(xmldoc.Value(drop))
	base, baseErr := strconv.ParseInt(xmldoc.Value(rate), 10, 64)
	if dropErr != nil || baseErr != nil {
		r.note(rule.CPLTimecode, c.Parent,
			"TimecodeDropFrame %.20q and TimecodeRate %.20q are not a boolean and a number",
			xmldoc.Value(drop), xmldoc.Value(rate))
		return
	}
	label := strings.Map(func(c rune) rune {
		if strings.ContainsRune("/;,.+-", c) { // the schema takes any of these
			return ':'
		}
		return c
	}, xmldoc.Value(start))
	tc, err := timecode.ParseAs(label, base, isDrop)
	if err != nil {
		r.note(rule.CPLTimecode, start, "%v", err)
		return
	}
	r.p.start = tc
	r.p.StartTimecode = tc.String()
	frameBase := timecode.BaseOf(r.p.EditRate)
	if frameBase%base == 0 {
		return
	}
	r.note(rule.CPLTimecodeRate, rate, "TimecodeRate %d does not count the frames of EditRate %s", base, r.p.EditRate)
	// A label must name one frame, so the start is counted again at the frame rate.
	h, m, s, f := tc.Clock()
	recounted, err := timecode.New(h, m, s, f*frameBase/base, frameBase, isDrop && frameBase%30 == 0)
	if err == nil {
		r.p.start = recounted
	}
}
