package imp

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

// clips puts the track files for inputs that play in turn into the output.
func (c *change) clips(inputs []Clip) ([]cpl.Clip, error) {
	var clips []cpl.Clip
	left := secondsOf(c.playlist)
	for _, in := range inputs {
		clip, err := c.clip(in, left, nil)
		if err != nil {
			return nil, err
		}
		clips = append(clips, clip)
		if clip.Duration != nil {
			left.Sub(left, clip.Duration)
		}
	}
	return clips, nil
}

// clip puts the track file for an input into the output. It has left seconds to
// fill, of the composition or else of the picture file that it follows.
func (c *change) clip(in Clip, left *big.Rat, picture *followedPicture) (clip cpl.Clip, err error) {
	if clip.EntryPoint, err = c.parseSpan(in.EntryPoint, "entry point"); err != nil {
		return clip, err
	}
	if clip.Duration, err = c.parseSpan(in.Duration, "duration"); err != nil {
		return clip, err
	}
	in.Source = source.WithMemo(in.Source)
	played := newWindow(in.Source.Name, clip, left, picture)
	if trackfile.Detect(in.Source) && in.Wrap.From == "" {
		clip.File, err = c.copyTrackFile(in, played)
	} else {
		clip.File, err = c.wrapInput(in, played)
	}
	return clip, err
}

// parseSpan reads a length of time; it returns nil for "".
func (c *change) parseSpan(s, what string) (*big.Rat, error) {
	if s == "" {
		return nil, nil
	}
	tl := c.playlist.Timeline()
	midnight := timecode.Timecode{Base: tl.Start.Base, Drop: tl.Start.Drop}
	t, err := timecode.Timeline{Rate: tl.Rate, Start: midnight}.ParseTime(s)
	switch {
	case err != nil:
		return nil, fmt.Errorf("the %s: %w", what, err)
	case t.Sign() < 0:
		return nil, imf.Failf("the %s %.40q is negative, which a CPL cannot state", what, s).
			Advise("move the events instead (a marker list with %s)", imf.OptionStart)
	}
	return t, nil
}

// readingOptions returns how to read an input of which a window plays: opt with the
// timeline that its times count on, and an Env that says where on that they land.
func (c *change) readingOptions(opt format.Options, played window) (format.Options, imf.Env) {
	opt.Timeline = c.playlist.Timeline()
	env := enteredAt(played.from, opt.Timeline, c.env)
	if played.picture != nil {
		opt.Timeline = played.picture.timeline
		opt.TimelineName = "picture file " + played.picture.name
		env = landingOn(opt.TimelineName, c.env)
	}
	if played.isExcerpt {
		opt.Timeline.Duration = 0 // so that its length is no evidence of how the times are meant
	}
	return opt, env
}

// wrapInput converts an input if it needs that, and wraps it.
func (c *change) wrapInput(in Clip, played window) (cpl.TrackFile, error) {
	opt := in.Wrap
	opt.Mend = true
	var readEnv imf.Env
	opt.Options, readEnv = c.readingOptions(opt.Options, played)
	ready, err := format.Prepare(c.ctx, in.Source, opt, readEnv)
	if err != nil {
		return cpl.TrackFile{}, err
	}
	defer ready.Close()
	content := ready.Content
	latestEntry := played.from
	if played.picture != nil {
		latestEntry = played.to
	}
	minDuration := c.playlist.MinDuration(c.rateOf(ready), latestEntry)
	wrapOpt := trackfile.WrapOptions{NoValidate: opt.NoValidate, Checked: ready.Checked, MinDuration: minDuration}
	file, wrapped, err := c.wrap(content, wrapOpt)
	if err != nil {
		return file, err
	}
	if wrapped.Summary == nil || played.holds(*wrapped.Summary) {
		return file, nil
	}
	return file, played.check(source.WithContext(c.ctx, content.Document), wrapped.Summary.EditRate, c.env)
}

// rateOf returns the edit rate that content will be wrapped at. If there is
// none, wrapping will say why.
func (c *change) rateOf(content *format.Prepared) imf.Rate {
	if content.EditRate.Valid() {
		return content.EditRate
	}
	if doc, err := simplescheme.Read(source.WithContext(c.ctx, content.Document), imf.Env{}); err == nil {
		return doc.EditRate
	}
	return imf.Rate{}
}

// copyTrackFile checks a track file and copies it.
func (c *change) copyTrackFile(in Clip, played window) (file cpl.TrackFile, err error) {
	src := source.WithContext(c.ctx, in.Source)
	at := imf.Place{File: in.Source.Name}
	r, err := trackfile.NewReader(src, imf.Env{}) // Check reports what the reader forgives
	switch {
	case err != nil:
		return file, err
	case r.Offset != nil:
		shift := r.Offset.FloatString(3)
		return file, at.Failf("the MXF header shifts the events by %s seconds, which a CPL would ignore", shift).
			Advise("unwrap it, add the shift to its counts and add the document")
	case alters(in.Wrap, r.Descriptor):
		const cause = "a finished track file is copied unchanged, " +
			"so the options for converting and wrapping cannot apply"
		return file, at.Failf(cause).Advise("leave them out, or unwrap it and add its manifest")
	}
	if !in.Wrap.NoValidate {
		if err := c.checkFinished(src); err != nil {
			return file, err
		}
		if isSimpleScheme(r.Descriptor) { // the check has shown that its rate is the document's
			if err := played.check(r.Document(), r.Descriptor.EditRate, c.env); err != nil {
				return file, err
			}
		}
	}
	file.ID = r.ID
	if file.RegXML, err = r.RegXML(); err != nil {
		return file, err
	}
	file.SHA1, err = c.adoptTrackFile(r.ID, src)
	return file, err
}

// alters reports whether opt asks for a change to a track file with the descriptor d.
func alters(opt format.WrapOptions, d trackfile.Descriptor) bool {
	want := opt.Descriptor
	switch {
	case opt.To != "", len(opt.Resources) > 0,
		opt.Start != "", opt.Times != "", opt.Counting != "", opt.Ends != "",
		opt.Rate.Valid() && !opt.Rate.Equal(d.EditRate),
		want.EditRate.Valid() && !want.EditRate.Equal(d.EditRate),
		want.Duration != 0 && want.Duration != d.Duration,
		want.MIMEType != "" && !strings.EqualFold(want.MIMEType, d.MIMEType),
		want.Encoding != "" && !strings.EqualFold(want.Encoding, d.Encoding),
		len(want.Schemes) > 0 && !slices.Equal(want.Schemes, d.Schemes):
		return true
	}
	return false
}

// checkFinished reports the faults of a track file, and refuses it if any is an error.
func (c *change) checkFinished(src imf.Source) error {
	var faults rule.Counted[imf.Finding]
	env := countErrors(&faults, c.env)
	if err := trackfile.Check(c.ctx, src, env); err != nil || faults.Count == 0 {
		return err
	}
	at := imf.Place{File: src.Name}
	count := text.Count(faults.Count, "error")
	return at.Failf("the track file does not conform (%s; the first: %s)", count, faults.First.Message).
		Advise("unwrap it and add its manifest, or give %s", imf.OptionNoValidate)
}
