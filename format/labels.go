package format

import (
	"errors"
	"io"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/dms1"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/trackfile"
)

// tlcFormat returns the format of one form of DMS-TLC.
func tlcFormat(form tlc.Form, summary string, extensions ...string) Format {
	read := tlcReader(form)
	check := checkTLC(form)
	if form == tlc.RegXML || form == tlc.KLV { // these may hold header metadata that is not TLC
		read = readRichest
		check = checkAnyTLC(form)
	}
	return Format{
		Name: string(form), Summary: summary, extensions: extensions, inMXF: form == tlc.MXF, profiles: true,
		detect: func(src imf.Source) bool {
			found, ok := tlc.Detect(src)
			return ok && found == form
		},
		read:  read,
		check: check,
		write: func(w io.Writer, doc *simplescheme.Document, _ Options, env imf.Env) error {
			tracks, err := tlcbridge.ToTLC(doc, env)
			if err != nil {
				return err
			}
			return tlc.Write(w, tracks, form, env)
		},
	}
}

func tlcReader(form tlc.Form) reader {
	return func(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
		tracks, err := tlc.Read(src, form, tlc.Options{Package: opt.Package}, env)
		if err != nil {
			return nil, err
		}
		return tlcbridge.FromTLC(tracks, opt.Rate, env)
	}
}

func readTimecode(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
	tracks, err := tlc.ReadTimecode(src, tlc.Options{Package: opt.Package}, env)
	if err != nil {
		return nil, err
	}
	return tlcbridge.FromTLC(tracks, opt.Rate, env)
}

func readDMS1(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
	m, err := mxf.LoadMetadata(src, env)
	if err != nil {
		return nil, err
	}
	return dms1Events(m, opt, env)
}

func dms1Events(m *mxf.Metadata, opt Options, env imf.Env) (*simplescheme.Document, error) {
	d, err := dms1.FromMetadata(m, dms1.Options{Package: opt.Package}, env)
	if err != nil {
		return nil, err
	}
	return withRateFallback(opt, func(rate imf.Rate) (*simplescheme.Document, error) {
		return tlcbridge.FromDMS1(d, rate, env)
	})
}

// withRateFallback converts at opt.Rate. If neither that nor the input gives a rate,
// it converts at the composition's.
func withRateFallback(
	opt Options, convert func(imf.Rate) (*simplescheme.Document, error),
) (*simplescheme.Document, error) {
	doc, err := convert(opt.Rate)
	if errors.Is(err, tlcbridge.ErrNoRate) && opt.Timeline.Rate.Valid() {
		return convert(opt.Timeline.Rate)
	}
	return doc, err
}

// readRichest reads the first kind of track that header metadata has: DMS-TLC,
// DMS-1 or timecode. It reports the other kinds that it leaves out.
func readRichest(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
	m, err := mxf.LoadMetadata(src, env)
	if err != nil {
		return nil, err
	}
	withDMS1, others := dms1.Segments(m)
	if len(withDMS1) > 0 && !tlc.HasTracks(m) {
		doc, err := dms1Events(m, opt, env)
		if !errors.Is(err, dms1.ErrNoTracks) { // its segments may be in no package
			return doc, err
		}
	}
	tracks, err := tlc.FromMetadata(m, tlc.Options{Package: opt.Package}, env)
	if errors.Is(err, tlc.ErrNoTracks) {
		return nil, explained{noEvents(src, m), err}
	}
	if err != nil {
		return nil, err
	}
	if len(withDMS1) > 0 {
		count := text.Count(len(withDMS1), "segment")
		env.Report(rule.DMS1NotRead.At(withDMS1[0].Place(), "left out the file's DMS-1, which has %s", count))
	}
	if len(others) > 0 {
		env.Report(rule.OtherDMSegments(others[0].Place(), len(others)))
	}
	return tlcbridge.FromTLC(tracks, opt.Rate, env)
}

// noEvents returns the error for metadata that has no track to read.
func noEvents(src imf.Source, m *mxf.Metadata) error {
	at := imf.Place{File: src.Name}
	if slices.ContainsFunc(m.Sets, func(s *mxf.Set) bool { return s.Is("DCTimedTextDescriptor") }) {
		return at.Failf("%w: %w", trackfile.ErrNotTimedEvents, trackfile.ErrTimedText).
			Advise("check that it is the file you meant")
	}
	return at.Failf("the file has no Timed Events, DMS-TLC, DMS-1 or timecode track").Advise("dump shows what it holds")
}

func readTLX(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
	return withRateFallback(opt, func(rate imf.Rate) (*simplescheme.Document, error) {
		return tlcbridge.FromTLX(src, rate, env)
	})
}

func writeTLX(w io.Writer, doc *simplescheme.Document, _ Options, env imf.Env) error {
	return tlcbridge.WriteTLX(w, doc, env)
}
