package trackfile

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"unicode/utf8"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
)

const (
	// sampleSize is how much of a document is judged when it is not validated.
	sampleSize = 256 << 10

	longestDuration = math.MaxInt64
)

// complete fills in what c leaves empty and refuses what its payloads
// contradict. The summary is that of a validated Simple Scheme document.
func complete(ctx context.Context, c Content, opt WrapOptions, env imf.Env) (Content, *simplescheme.Summary, error) {
	var err error
	c.Resources, err = completeResources(ctx, c, opt, env)
	if err != nil {
		return c, nil, err
	}
	at := imf.Place{File: c.Document.Name}
	p, err := examineForWrap(ctx, c, opt, env)
	if err != nil {
		return c, nil, err
	}
	if p.simple != nil {
		err = c.fillSimple(ctx, p, env)
	} else {
		err = c.checkText(p, at, env)
	}
	if err != nil {
		return c, nil, err
	}
	c.MIMEType = cmp.Or(c.MIMEType, p.mimeType())
	c.Encoding = cmp.Or(c.Encoding, p.encoding.Name)
	if c.EditRate.Valid() && !fitsMXF(c.EditRate) {
		lowest := big.NewRat(c.EditRate.Num, c.EditRate.Den)
		c.EditRate = imf.Rate{Num: lowest.Num().Int64(), Den: lowest.Denom().Int64()}
	}
	if err := c.fillDuration(p, opt.MinDuration, env); err != nil {
		return c, nil, err
	}
	var refused refusal
	c.checkValues(at, refused.report)
	if err := p.check(ctx, c.Descriptor, at, refused.report); err != nil {
		return c, nil, err
	}
	if opt.NoValidate {
		return c, nil, refused.err
	}
	return c, p.simple, refused.err
}

func completeResources(ctx context.Context, c Content, opt WrapOptions, env imf.Env) ([]imf.Resource, error) {
	if len(c.Resources) > MaxResources {
		return nil, tooManyResources(c.Document.Name)
	}
	resources := slices.Clone(c.Resources)
	for i, res := range resources {
		canCheckType := !opt.NoValidate && filetype.Named(res.MIMEType).HasSignature()
		if res.MIMEType != "" && !canCheckType {
			continue
		}
		head, err := resourceHead(res)
		if err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		resources[i].MIMEType = cmp.Or(res.MIMEType, filetype.Detect(head, res.ID))
		checkResourceType(resources[i], head, imf.Place{File: c.Document.Name}, env.Report)
	}
	return resources, nil
}

func examineForWrap(ctx context.Context, c Content, opt WrapOptions, env imf.Env) (*payload, error) {
	p := &payload{src: c.Document, noValidate: opt.NoValidate, checked: opt.Checked}
	if !p.noValidate {
		return p, p.examine(ctx, c.Descriptor, env)
	}
	start := make([]byte, min(max(c.Document.Size, 0), sampleSize))
	if _, err := io.ReadFull(c.Document.Reader(), start); err != nil {
		return nil, source.Explain(c.Document.Name, err)
	}
	p.partial = c.Document.Size > sampleSize
	if p.partial {
		start = wholeCharacters(start)
	}
	p.src = imf.NewSource(c.Document.Name, start)
	return p, p.examine(ctx, c.Descriptor, imf.Env{})
}

// wholeCharacters shortens text of unknown encoding so that no character is cut.
func wholeCharacters(b []byte) []byte {
	// Two bytes below 0x80 end a character in every encoding in use. Steps of four
	// keep to the code units of UTF-16 and UTF-32.
	for n := len(b); n > len(b)/2; n -= 4 {
		if b[n-1] < utf8.RuneSelf && b[n-2] < utf8.RuneSelf {
			return b[:n]
		}
	}
	// Failing that, take it for UTF-8 and drop its last character.
	n := len(b) - 1
	for n > len(b)-utf8.UTFMax && !utf8.RuneStart(b[n]) {
		n--
	}
	return b[:n]
}

// fillSimple takes the edit rate and the schemes from a Simple Scheme document.
func (c *Content) fillSimple(ctx context.Context, p *payload, env imf.Env) error {
	s := p.simple
	at := imf.Place{File: c.Document.Name}
	switch {
	case p.noValidate || s.Valid: // nothing to refuse
	case s.Mendable:
		return at.Failf("%w", ErrMendable).Advise("mend it with `imf-tev convert`, then wrap the result")
	case !p.isXML && !c.listsSimpleScheme():
		return at.Failf("the document does not conform to the Simple Scheme").
			Advise("correct the faults reported or, if it is a format of your own, give %s and %s",
				imf.OptionScheme, imf.OptionRate)
	default:
		return at.Failf("the document does not conform to the Simple Scheme").
			Advise("correct the faults reported, or wrap it as it is with %s", imf.OptionNoValidate)
	}
	rateMayComeLater := p.partial && !p.isXML // in JSON it may follow the events
	if !s.EditRate.Valid() && rateMayComeLater {
		whole, err := simplescheme.Check(ctx, c.Document, imf.Env{})
		if err != nil {
			return err
		}
		s.EditRate = whole.EditRate
	}
	c.EditRate = cmp.Or(c.EditRate, s.EditRate)
	if c.EditRate == (imf.Rate{}) {
		return at.Failf("the document's editRate cannot be read").Advise("correct it, or give %s", imf.OptionRate)
	}
	c.fillSchemes(s.Schemes, env)
	return nil
}

// fillSchemes makes the schemes those of a Simple Scheme document.
func (c *Content) fillSchemes(inDocument []string, env imf.Env) {
	at := imf.Place{File: c.Document.Name}
	if len(c.Schemes) == 0 {
		c.Schemes = inDocument
	}
	if !slices.Contains(c.Schemes, simplescheme.URI) {
		if len(c.Schemes) > 0 {
			env.Report(rule.TrackSchemesMended.At(at, "the Simple Scheme, %s, was listed after the schemes given",
				simplescheme.URI))
		}
		c.Schemes = append(slices.Clone(c.Schemes), simplescheme.URI)
	}
	c.Schemes = slices.DeleteFunc(slices.Clone(c.Schemes), func(uri string) bool { return uri == draftSchemeURI })
}

// checkText checks that a document of another scheme comes with the values that
// cannot be read from it.
func (c *Content) checkText(p *payload, at imf.Place, env imf.Env) error {
	switch {
	case p.binary:
		return rule.Refusal(p.notText(at))
	case len(c.Schemes) == 0 || c.EditRate == (imf.Rate{}):
		return at.Failf("this is not a Simple Scheme document").
			Advise("convert it to one, or wrap it as it is by giving both its Event Scheme (%s URI) "+
				"and an edit rate (%s)", imf.OptionScheme, imf.OptionRate)
	case c.Encoding == "" && p.decodeErr != nil:
		return imf.Failf("%w", p.decodeErr).Advise("name its encoding with %s", imf.OptionEncoding)
	case c.Encoding == "" && p.encoding.Assumed:
		note := rule.EncodingAssumed.At(at, "the text is not UTF-8 and was labelled windows-1252")
		note.Advice += fmt.Sprintf(", or name its encoding with %s", imf.OptionEncoding)
		env.Report(note)
	}
	if p.resemblesSimple {
		env.Report(rule.TrackNotSimpleScheme.At(at,
			"the document resembles the Simple Scheme but does not conform, so it was not labelled as such"))
	}
	return nil
}

// fillDuration chooses the "large value" of B.2: whole days, counted as
// timecode counts them, that outlast the events and the time asked for.
func (c *Content) fillDuration(p *payload, atLeast *big.Rat, env imf.Env) error {
	at := imf.Place{File: c.Document.Name}
	if !c.EditRate.Valid() {
		return at.Failf("%s is not an edit rate", c.EditRate).Advise("give two positive numbers")
	}
	need, err := unitsToCover(atLeast, c.EditRate)
	if err != nil {
		return at.Failf("the duration needed is too long: %w", err)
	}
	if c.Duration != 0 {
		if c.Duration < need {
			return at.Failf("the duration %d is less than the %d edit units needed "+
				"to last well beyond the composition (ST 2067-206 B.2)", c.Duration, need).
				Advise("give a longer one (%s), or none to have it chosen", imf.OptionDuration)
		}
		return nil
	}
	if p.simple != nil && p.simple.Last.Compare(simplescheme.At(need)) > 0 {
		need, err = p.simple.Last.Int64()
		if err != nil {
			need = longestDuration
			env.Report(rule.TrackDurationCapped.At(at,
				"the events go on to %.40s, past the longest duration of a track file", p.simple.Last))
		}
	}
	c.Duration = wholeDaysPast(need, c.EditRate)
	return nil
}

// unitsToCover returns a time in edit units, rounded up, or 0 if it is nil.
func unitsToCover(seconds *big.Rat, rate imf.Rate) (int64, error) {
	if seconds == nil {
		return 0, nil
	}
	n, exact, err := rate.Count(seconds)
	if err != nil {
		return 0, err
	}
	if !exact && n < longestDuration {
		n++
	}
	return n, nil
}

// wholeDaysPast returns the first whole number of days, in edit units, that is
// more than count, or else the longest duration.
func wholeDaysPast(count int64, rate imf.Rate) int64 {
	day := min(timecode.BaseOf(rate), math.MaxInt32) * 24 * 60 * 60
	days := count/day + 1
	if days > longestDuration/day {
		return longestDuration
	}
	return days * day
}
