package format

import (
	"cmp"
	"context"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A Decision says whether an input can be delivered as it is.
type Decision struct {
	// To is the form to convert it to, "xml" or "json", or "" to keep its bytes.
	To string

	// Summary is of a document that is kept. It is zero unless Mend had it checked.
	Summary simplescheme.Summary

	faultless bool // that check reported nothing
}

// Decide is the step of [Prepare] that says whether src, which is in the format f, must be
// converted. It is for a caller that stores documents outside track files. It warns of
// options that change nothing, and of a document that states another start than Timeline
// has. The document's own faults are left to whoever reads it next.
func (opt WrapOptions) Decide(ctx context.Context, src imf.Source, f Format, env imf.Env) (Decision, error) {
	if f.form == "" {
		if !f.list {
			opt.noteUnused(src, env)
		}
		return Decision{To: cmp.Or(opt.To, string(simplescheme.XML))}, nil
	}
	keepsForm := opt.To == "" || opt.To == f.Name
	mayMend := keepsForm && opt.Mend && !opt.NoValidate
	mayMove := opt.Timeline.Rate.Valid() && mayStateStart(source.WithContext(ctx, src))
	found, err := inspect(ctx, src, mayMend, mayMove, env)
	if err != nil {
		return Decision{}, err
	}
	moves, err := opt.checkStart(src, found.doc, env)
	needsRescaling := found.summary.Valid && opt.Rate.Valid() && !opt.Rate.Equal(found.summary.EditRate)
	switch {
	case err != nil:
		return Decision{}, err
	case !keepsForm:
		return Decision{To: opt.To}, nil
	case moves:
		return Decision{To: f.Name}, nil
	case !mayMend:
		return Decision{}, nil
	case found.summary.Mendable || needsRescaling:
		return Decision{To: f.Name}, nil
	}
	return Decision{Summary: found.summary, faultless: !found.hasFindings}, nil
}

// An inspection is what one pass over a Simple Scheme document has found.
type inspection struct {
	summary     simplescheme.Summary
	doc         *simplescheme.Document // nil unless it was wanted and can be read
	hasFindings bool
}

// inspect checks a document if its summary or its extensions are wanted, and reports nothing.
func inspect(ctx context.Context, src imf.Source, wantsSummary, wantsDoc bool, env imf.Env) (inspection, error) {
	var found inspection
	var err error
	env.OnFinding = func(imf.Finding) { found.hasFindings = true }
	if wantsDoc {
		found.summary, found.doc, err = simplescheme.CheckAndRead(ctx, src, env)
		if err == nil {
			return found, nil
		}
		// One with too many objects to hold can still be checked and stored.
	}
	if wantsSummary {
		found.summary, err = simplescheme.Check(ctx, src, env)
		return found, err
	}
	return found, ctx.Err()
}
