package imp

import (
	"context"
	"regexp"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

// MarkOptions adjust [Package.Mark]. The rules are in docs/carriers.md.
type MarkOptions struct {
	// Format says how to read the input. The composition gives the default rate
	// and start timecode.
	Format format.Options

	// EntryPoint is as in [AddOptions].
	EntryPoint string

	// Label is a standard label such as "FPCI", or a kind such as "break" or
	// "chapter". It takes the place of every event's own.
	Label string

	// Replace takes out the markers that the CPL has.
	Replace bool
}

// Mark writes the events of any input of [Package.Add] as the CPL's own markers: an
// instant as one, and a range as a first-frame and a last-frame marker. It warns of
// all that markers cannot hold.
func (p *Package) Mark(
	ctx context.Context, input imf.Source, opt MarkOptions, out Output, env imf.Env,
) (*Result, error) {
	return p.edit(ctx, out, env, func(c *change) error {
		entry, err := c.parseSpan(opt.EntryPoint, "entry point")
		if err != nil {
			return err
		}
		read := opt.Format
		read.Timeline = c.playlist.Timeline()
		readEnv := env
		if entry != nil && entry.Sign() > 0 {
			read.Timeline.Duration = 0 // the input's times are not the composition's
			readEnv = enteredAt(entry, read.Timeline, env)
		}
		at := imf.Place{File: input.Name}
		if trackfile.Detect(input) {
			doc, err := format.Read(ctx, input, read, readEnv)
			if err != nil {
				return err
			}
			return c.mark(doc, at, opt)
		}
		ready, err := format.Prepare(ctx, input, format.WrapOptions{Options: read, Mend: true}, readEnv)
		if err != nil {
			return err
		}
		defer ready.Close()
		doc, err := simplescheme.Read(source.WithContext(ctx, ready.Document), env)
		if err != nil {
			return err
		}
		doc.Resources = ready.Resources
		return c.mark(doc, at, opt)
	})
}

// MarkDocument is like [Package.Mark] for events that are made in Go.
func (p *Package) MarkDocument(
	ctx context.Context, doc *simplescheme.Document, opt MarkOptions, out Output, env imf.Env,
) (*Result, error) {
	return p.edit(ctx, out, env, func(c *change) error { return c.mark(doc, imf.Place{}, opt) })
}

// labelLike matches what is surely meant for a standard label.
var labelLike = regexp.MustCompile(`^[FL][FTP][A-Z]{2}$`)

// mark writes a document as markers of the CPL that is being edited. Findings about
// the document are placed at at.
func (c *change) mark(doc *simplescheme.Document, at imf.Place, opt MarkOptions) error {
	opt.Label = strings.TrimSpace(opt.Label)
	if labelLike.MatchString(opt.Label) && cplmarker.ScopeOf(opt.Label) == "" {
		return imf.Failf("%q is not one of the standard labels", opt.Label).
			Advise("give %s one such as FPCI or FFEC, or a kind such as break or chapter", imf.OptionLabel)
	}
	m := &markMaker{change: c, at: at, label: opt.Label}
	if err := m.setEntryPoint(opt.EntryPoint); err != nil {
		return err
	}
	if !opt.Replace {
		if err := m.readPresent(); err != nil {
			return err
		}
	}
	made, err := m.convert(doc)
	if err != nil {
		return err
	}
	t, err := c.playlist.Mark(made, cpl.MarkOptions{Replace: opt.Replace}, c.env)
	if err != nil {
		return err
	}
	c.recordTrack(t, "")
	c.result.Markers += len(made)
	return nil
}
