package format

import (
	"errors"
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/dms1"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/trackfile"
)

func labels(form tlc.Form, summary string, extensions ...string) Format {
	read, check := tlcReader(form), checkTLC(form)
	if form == tlc.RegXML || form == tlc.KLV { // any header metadata can be stored so
		read, check = richest(form), checkAnyTLC(form)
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
	d, err := dms1.Read(src, dms1.Options{Package: opt.Package}, env)
	if err != nil {
		return nil, err
	}
	return atSomeRate(opt, func(rate imf.Rate) (*simplescheme.Document, error) { return tlcbridge.FromDMS1(d, rate, env) })
}

// atSomeRate falls back on the composition's rate for an input that has none.
func atSomeRate(opt Options, convert func(imf.Rate) (*simplescheme.Document, error)) (*simplescheme.Document, error) {
	doc, err := convert(opt.Rate)
	if errors.Is(err, tlcbridge.ErrNoRate) && opt.Timeline.Rate.Valid() {
		return convert(opt.Timeline.Rate)
	}
	return doc, err
}

// richest reads the first kind of track that header metadata has.
func richest(form tlc.Form) reader {
	return func(src imf.Source, opt Options, env imf.Env) (doc *simplescheme.Document, err error) {
		env = rule.Once(env) // each try opens the file, and meets its oddities, again
		for _, read := range []reader{tlcReader(form), readDMS1, readTimecode} {
			if doc, err = read(src, opt, env); !errors.Is(err, tlc.ErrNoTracks) && !errors.Is(err, dms1.ErrNoTracks) {
				return doc, err
			}
		}
		if _, kind := trackfile.NewReader(src, imf.Env{}); errors.Is(kind, trackfile.ErrTimedText) {
			return nil, explained{kind, err}
		}
		return nil, explained{imf.Place{File: src.Name}.Failf("the file has no Timed Events, DMS-TLC, DMS-1 or timecode track").Advise("dump shows what it holds"), err}
	}
}

func readTLX(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
	return atSomeRate(opt, func(rate imf.Rate) (*simplescheme.Document, error) { return tlcbridge.FromTLX(src, rate, env) })
}

func writeTLX(w io.Writer, doc *simplescheme.Document, _ Options, env imf.Env) error {
	return tlcbridge.WriteTLX(w, doc, env)
}
