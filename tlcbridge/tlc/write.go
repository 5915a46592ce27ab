package tlc

import (
	"errors"
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// Write writes tracks in a form. It refuses tracks in which [CheckTracks] would find
// an error that is not about a profile. RegXML, KLV and MXF hold a Preface with
// one material package, and any KXS definitions that the tracks came with; an MXF
// file has those and no essence.
func Write(w io.Writer, tracks []*Track, form Form, env imf.Env) error {
	if len(tracks) == 0 {
		return errors.New("there are no TLC tracks to write")
	}
	for _, t := range tracks {
		if err := t.checkWritable(); err != nil {
			return err
		}
	}
	switch form {
	case XML:
		return writeXML(w, tracks)
	case JSON:
		return writeJSON(w, tracks)
	case RegXML:
		return mxf.WriteRegXML(w, metadataOf(tracks, form, env))
	case KLV, MXF:
		return writeKLV(w, tracks, form, env)
	}
	return errForm(form)
}

// maxNesting keeps derived components within the depth that readers allow.
const maxNesting = 24

func isWritableRate(r imf.Rate) bool { return r.Valid() && fitsRational(r) }

// checkWritable returns the first reason why a track cannot be written.
func (t *Track) checkWritable() (err error) {
	if !isWritableRate(t.EditRate) {
		return t.Place.Failf("the track's rate is %s", t.EditRate).Advise("give it positive terms of 32 bits")
	}
	for i := range t.Segments {
		if err := t.Segments[i].checkWritable(); err != nil {
			return err
		}
	}
	checkSequence(t, imf.Env{OnFinding: func(f imf.Finding) {
		if f.Severity == imf.SeverityError && err == nil {
			err = rule.Refusal(f)
		}
	}})
	return err
}

func (s *Segment) checkWritable() error {
	if len(s.Derived) > maxNesting {
		return s.Place.
			Failf("the segment at %d is derived through more than the limit of %d components", s.Start, maxNesting).
			Advise("remove some")
	}
	for _, item := range valueOf(s.Label).Items {
		if item == nil || item.Class() == "" {
			return s.Place.Failf("the segment at %d has an item of no class", s.Start).Advise("remove it")
		}
		d, isDynamic := knownPart(item).(dynamicItem)
		if isDynamic && !isWritableRate(d.dynamic().Rate) {
			return s.Place.Failf("the %s of the segment at %d has the rate %s", item.Class(), s.Start, RateOf(item)).
				Advise("give it positive terms of 32 bits")
		}
	}
	return nil
}
