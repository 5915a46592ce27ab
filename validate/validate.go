// Package validate checks anything that imf-tev reads: a document, a file of
// labels, a track file, a CPL or a whole package. It gathers the findings of
// the other packages' Check functions into a report for people or pipelines.
package validate

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// Options adjust [Path] and [Source].
type Options struct {
	// Format says how a file is read; by default its content decides.
	Format format.Options

	// Package adjusts the check of a package or a CPL.
	Package imp.CheckOptions

	// Profile is one of [Profiles], which the labels of the input must meet.
	Profile string

	// Schema is a JSON Schema that a JSON document, or the document of a track
	// file, must meet as well.
	Schema *Schema

	// Strict makes a warning fail the report.
	Strict bool

	// Ignore lists finding codes to leave out.
	Ignore []string
}

// Profiles returns the names of the TLC profiles and then of the TLX ones.
func Profiles() []string { return slices.Concat(tlc.Profiles(), tlx.Profiles()) }

// Check refuses options that name an unknown code or format.
func (opt Options) Check() error {
	rules := Rules()
	for _, code := range opt.Ignore {
		if code == rule.InputUnchecked.Code {
			return fmt.Errorf("the code %s cannot be ignored", code)
		}
		if !slices.ContainsFunc(rules, func(r Rule) bool { return r.Code == code }) {
			return imf.Failf("%.60q is not a finding code", code).Advise("a finding shows its code in square brackets")
		}
	}
	if opt.Format.From != "" {
		if _, err := format.Lookup(opt.Format.From); err != nil {
			return err
		}
	}
	return nil
}

// Path checks a package's folder or any one file. A CPL is checked with the
// track files that it finds. Whatever is wrong with the input is in the report,
// and is not passed to env; the error is for bad options or a cancelled ctx.
func Path(ctx context.Context, path string, opt Options, env imf.Env) (*Report, error) {
	return run(ctx, path, opt, env, func(c *checker) error {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			c.report.Kind = "package"
			return c.pack(path)
		}
		f, err := source.Open(path)
		if err != nil {
			return err
		}
		defer f.Close()
		if kind, ok := imp.Detect(f.Source); ok && kind != imp.KindOPL && opt.Format.From == "" {
			c.report.Kind = string(kind)
			return c.pack(path)
		}
		if c.opt.Format.Dir == "" {
			c.opt.Format.Dir = filepath.Dir(path)
		}
		return c.file(f.Source)
	})
}

// Source is like [Path] for one file with no neighbours.
func Source(ctx context.Context, src imf.Source, opt Options, env imf.Env) (*Report, error) {
	return run(ctx, src.Name, opt, env, func(c *checker) error { return c.file(src) })
}

type checker struct {
	ctx    context.Context
	opt    Options
	env    imf.Env
	report *Report
}

func run(ctx context.Context, name string, opt Options, env imf.Env, check func(*checker) error) (*Report, error) {
	if err := opt.Check(); err != nil {
		return nil, err
	}
	r := newReport(name)
	r.strict = opt.Strict
	env.OnFinding = func(f imf.Finding) {
		if !slices.Contains(opt.Ignore, f.Code) {
			r.add(f)
		}
	}
	err := check(&checker{ctx, opt, env, r})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		e := imf.Explain(err)
		f := rule.InputUnchecked.At(cmp.Or(e.Place, imf.Place{File: name}), "%v", e.Err)
		f.Advice = e.Advice
		env.Report(f)
	}
	r.Passed = r.Errors == 0 && (!opt.Strict || r.Warnings == 0)
	return r, nil
}

func (c *checker) pack(path string) error {
	if err := cmp.Or(c.noProfile(), c.noSchema()); err != nil {
		return err
	}
	s, err := imp.Check(c.ctx, path, c.opt.Package, c.env)
	c.report.Package = &s
	c.report.HashesSkipped = c.opt.Package.NoHashes
	c.report.NotChecked = append(c.report.NotChecked, "picture, sound and other essence that is not Timed Events")
	if c.opt.Package.NoHashes {
		c.report.NotChecked = append(c.report.NotChecked, "hashes")
	}
	return err
}

// noProfile and noSchema keep a report from passing an input on a check that
// cannot run on it.
func (c *checker) noProfile() error {
	if c.opt.Profile != "" {
		return imf.Failf("a profile applies to TLC and TLX labels, and this input holds neither").Advise("name the label file")
	}
	return nil
}

func (c *checker) noSchema() error {
	if c.opt.Schema != nil {
		return imf.Failf("a JSON Schema applies to a JSON document or a track file that holds one").Advise("name that file")
	}
	return nil
}
