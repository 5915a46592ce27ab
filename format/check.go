package format

import (
	"context"
	"errors"
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
	"github.com/imf-tev/imf-tev/trackfile"
)

// CheckOptions adjust [Format.Check].
type CheckOptions struct {
	Options

	// Profile is one that the labels must meet, if [Format.HasProfiles].
	Profile string
}

type checker func(context.Context, imf.Source, CheckOptions, imf.Env) error

// Check reports to env where src departs from the format's standard. A format
// that has none is checked by reading it. Package validate adds the structure of
// other MXF files than track files, and gives a verdict.
func (f Format) Check(ctx context.Context, src imf.Source, opt CheckOptions, env imf.Env) error {
	if f.check != nil {
		return f.check(ctx, src, opt, env)
	}
	opt.From = f.Name
	doc, err := Read(ctx, src, opt.Options, env)
	if err != nil {
		return err
	}
	return simplescheme.Write(io.Discard, doc, simplescheme.XML)
}

func checkSimple(ctx context.Context, src imf.Source, _ CheckOptions, env imf.Env) error {
	_, err := simplescheme.Check(ctx, source.Watch(ctx, src, "checking", env), env)
	return err
}

func checkTrackFile(ctx context.Context, src imf.Source, _ CheckOptions, env imf.Env) error {
	return trackfile.Check(ctx, src, env)
}

func checkTLX(ctx context.Context, src imf.Source, opt CheckOptions, env imf.Env) error {
	return tlx.Check(ctx, src, tlx.CheckOptions{Profile: opt.Profile}, env)
}

func checkTimecode(_ context.Context, src imf.Source, opt CheckOptions, env imf.Env) error {
	tracks, err := tlc.ReadTimecode(src, tlc.Options{Package: opt.Package}, env)
	if err != nil {
		return err
	}
	return tlc.CheckTracks(tracks, tlc.CheckOptions{Profile: opt.Profile}, env)
}

func checkTLC(form tlc.Form) checker {
	return func(ctx context.Context, src imf.Source, opt CheckOptions, env imf.Env) error {
		return tlc.Check(ctx, src, form, tlc.CheckOptions{Profile: opt.Profile}, env)
	}
}

// checkAnyTLC passes a file without TLC tracks, unless a profile was asked for.
func checkAnyTLC(form tlc.Form) checker {
	return func(ctx context.Context, src imf.Source, opt CheckOptions, env imf.Env) error {
		err := checkTLC(form)(ctx, src, opt, env)
		if opt.Profile == "" && errors.Is(err, tlc.ErrNoTracks) {
			return nil
		}
		return err
	}
}
