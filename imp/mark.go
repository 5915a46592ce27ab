package imp

import (
	"context"
	"regexp"
	"slices"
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
	input = source.WithMemo(input)
	return p.edit(ctx, out, env, func(c *change) error {
		m, err := c.newMarkMaker(imf.Place{File: input.Name}, opt)
		if err != nil {
			return err
		}
		entry := cpl.Clip{EntryPoint: c.playlist.EditRate.Seconds(m.entry)}
		read, readEnv := c.readingOptions(opt.Format, newWindow(input.Name, entry, secondsOf(c.playlist), nil))
		if trackfile.Detect(input) {
			doc, err := format.Read(ctx, input, read, readEnv)
			if err != nil {
				return err
			}
			return m.mark(doc, opt.Replace)
		}
		ready, err := format.Prepare(ctx, input, format.WrapOptions{Options: read}, readEnv)
		if err != nil {
			return err
		}
		defer ready.Close()
		doc, err := readForMarkers(source.WithContext(ctx, ready.Document), env)
		if err != nil {
			return err
		}
		doc.Resources = ready.Resources
		return m.mark(simplescheme.Rescale(doc, read.Rate, env), opt.Replace)
	})
}

// readForMarkers is [simplescheme.Read], but keeps the events from the pass that checks
// them, unless there are more than a CPL can have markers.
func readForMarkers(src imf.Source, env imf.Env) (*simplescheme.Document, error) {
	var events []simplescheme.Event
	keep := func(e simplescheme.Event) {
		if len(events) <= cpl.MaxMarkers {
			e.Fields = slices.Clone(e.Fields)
			events = append(events, e)
		}
	}
	doc, err := simplescheme.Scan(src, keep, env)
	if err == nil && len(events) <= cpl.MaxMarkers {
		doc.Events = simplescheme.EventsOf(events...)
	}
	return doc, err
}

// MarkDocument is like [Package.Mark] for events that are made in Go.
func (p *Package) MarkDocument(
	ctx context.Context, doc *simplescheme.Document, opt MarkOptions, out Output, env imf.Env,
) (*Result, error) {
	return p.edit(ctx, out, env, func(c *change) error {
		m, err := c.newMarkMaker(imf.Place{}, opt)
		if err != nil {
			return err
		}
		return m.mark(doc, opt.Replace)
	})
}

// labelLike matches what is surely meant for a standard label.
var labelLike = regexp.MustCompile(`^[FL][FTP][A-Z]{2}$`)

// newMarkMaker checks the label and the entry point. Findings about the events will be
// placed at at.
func (c *change) newMarkMaker(at imf.Place, opt MarkOptions) (*markMaker, error) {
	label := strings.TrimSpace(opt.Label)
	if labelLike.MatchString(label) && cplmarker.ScopeOf(label) == "" {
		return nil, imf.Failf("%q is not one of the standard labels", label).
			Advise("give %s one such as FPCI or FFEC, or a kind such as break or chapter", imf.OptionLabel)
	}
	m := &markMaker{change: c, at: at, label: label}
	return m, m.setEntryPoint(opt.EntryPoint)
}

// mark writes a document as markers of the CPL that is being edited, beside those that
// it has or in their place.
func (m *markMaker) mark(doc *simplescheme.Document, replace bool) error {
	if !replace {
		if err := m.readPresent(); err != nil {
			return err
		}
	}
	made, err := m.convert(doc)
	if err != nil {
		return err
	}
	t, err := m.playlist.Mark(made, cpl.MarkOptions{Replace: replace}, m.env)
	if err != nil {
		return err
	}
	m.recordTrack(t, "")
	m.result.Markers += len(made)
	return nil
}
