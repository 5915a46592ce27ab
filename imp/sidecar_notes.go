package imp

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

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

// noteOtherTimelines warns if a marker list would land elsewhere on another of the
// compositions that it is attached to.
func (c *change) noteOtherTimelines(f Attachment) error {
	first := f.Options.Timeline
	for _, info := range c.p.moreCPLs {
		other, err := c.p.ReadCPL(info, imf.Env{})
		if err != nil {
			return err
		}
		tl := other.Timeline()
		if !tl.Rate.Equal(first.Rate) || tl.Start != first.Start {
			c.env.Report(rule.SidecarTimelinesDiffer.At(imf.Place{File: f.Source.Name},
				"the list was read at %s from %s, but %s runs at %s from %s",
				first.Rate, first.Start, info.Path, tl.Rate, tl.Start))
		}
	}
	return nil
}

// noteNoTimeline warns that a marker list was read without its composition.
func (c *change) noteNoTimeline(f Attachment) {
	if f.Options.Start == "" && !f.Options.Timeline.Rate.Valid() {
		c.env.Report(rule.SidecarNoTimeline.At(imf.Place{File: f.Source.Name},
			"no package given holds CPL %s, so its rate and start timecode were not applied to this list",
			c.source.ID.Bare()))
	}
}
