// Package validate checks anything that imf-tev reads: a document, a file of
// labels, a track file, a CPL or a whole package. It gathers the findings of
// the other packages' Check functions into a report for people or pipelines.
package validate

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// Options adjust [Path], [FS] and [Source].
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

// Check refuses options that name an unknown code or format, or that conflict.
func (opt Options) Check() error {
	if opt.Package.Delivery && opt.Package.NoHashes {
		return imf.Failf("a delivery cannot be checked without hashes").Advise("leave out %s", imf.OptionNoHashes)
	}
	for _, code := range opt.Ignore {
		if code == rule.InputUnchecked.Code {
			return fmt.Errorf("the code %s cannot be ignored", code)
		}
		if !slices.ContainsFunc(Rules(), func(r Rule) bool { return r.Code == code }) {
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
	if opt.Format.Dir == "" {
		opt.Format.Dir = filepath.Dir(path)
	}
	return run(ctx, path, opt, env, func(c *checker) error {
		return c.checkName(source.Disk{}, path, func() (imp.CheckSummary, error) {
			return imp.Check(ctx, path, opt.Package, c.env)
		})
	})
}

// FS is like [Path] for a name within fsys, such as ".". An [imf.Folder] as fsys
// gives the files their names in the report.
func FS(ctx context.Context, fsys fs.FS, name string, opt Options, env imf.Env) (*Report, error) {
	return run(ctx, source.FolderOf(fsys).Label(name), opt, env, func(c *checker) error {
		dir, base, err := source.Locate(fsys, name)
		if err != nil {
			return err
		}
		if opt.Format.Dir == "" && opt.Format.Folder.FS == nil {
			c.opt.Format.Folder = dir
		}
		return c.checkName(dir, base, func() (imp.CheckSummary, error) {
			return imp.CheckFS(ctx, fsys, name, opt.Package, c.env)
		})
	})
}

// Source is like [Path] for one file with no neighbours.
func Source(ctx context.Context, src imf.Source, opt Options, env imf.Env) (*Report, error) {
	return run(ctx, src.Name, opt, env, func(c *checker) error {
		kind := c.packageKind(src)
		if kind == "" || kind == imp.KindCPL || opt.Package.Delivery {
			return c.checkFile(src)
		}
		return c.checkPackage(string(kind), func() (imp.CheckSummary, error) {
			var s imp.CheckSummary
			if kind == imp.KindOPL {
				s.OPLs = 1
			}
			if isSigned(src) {
				s.Signed = 1
			}
			return s, imp.CheckList(src, c.env)
		})
	})
}

// checkName checks a folder or a file of fsys. It leaves a package, or one of the
// XML files of one, to impCheck.
func (c *checker) checkName(fsys fs.FS, name string, impCheck func() (imp.CheckSummary, error)) error {
	_, isBundle := source.Bundled(fsys, name)
	info, err := fs.Stat(fsys, name)
	if err == nil && info.IsDir() && !isBundle {
		return c.checkPackage("package", impCheck)
	}
	f, err := source.OpenInput(fsys, name, c.report.Path)
	if err != nil {
		return err
	}
	defer f.Close()
	if kind := c.packageKind(f.Source); kind != "" {
		return c.checkPackage(string(kind), impCheck)
	}
	return c.checkFile(f.Source)
}

// packageKind returns the kind of a file that imp checks, or "".
func (c *checker) packageKind(src imf.Source) imp.Kind {
	if c.opt.Format.From != "" {
		return ""
	}
	kind, _ := imp.Detect(src)
	return kind
}

// A checker is the check of one input. Its env adds findings to the report.
type checker struct {
	ctx    context.Context
	opt    Options
	env    imf.Env
	report *Report
}

// run returns the report of a check. An error of the check becomes a finding in it.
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

// checkPackage runs one of the checks of package imp, and notes what that leaves out.
func (c *checker) checkPackage(kind string, check func() (imp.CheckSummary, error)) error {
	c.report.Kind = kind
	if err := cmp.Or(c.refuseProfile(), c.refuseSchema()); err != nil {
		return err
	}
	s, err := check()
	c.report.Package = &s
	c.report.HashesSkipped = c.opt.Package.NoHashes
	c.report.NotChecked = append(c.report.NotChecked, "picture, sound and other essence that is not Timed Events")
	if c.opt.Package.NoHashes {
		c.report.NotChecked = append(c.report.NotChecked, "hashes")
	}
	if s.OPLs > 0 {
		c.report.NotChecked = append(c.report.NotChecked, "the macros of Output Profile Lists")
	}
	if s.Signed > 0 {
		c.noteSignatures(s.Signed)
	}
	return err
}

func (c *checker) noteSignatures(count int) {
	c.report.NotChecked = append(c.report.NotChecked, "the signatures of "+text.Count(count, "file"))
}

// isSigned reports whether an XML file of a package has a signature.
func isSigned(src imf.Source) bool {
	doc, err := xmldoc.Parse(src, imf.Env{})
	return err == nil && doc.Root.SelectElement("Signature") != nil
}

// refuseProfile and refuseSchema keep a report from passing an input on a check that
// cannot run on it.
func (c *checker) refuseProfile() error {
	if c.opt.Profile != "" {
		return imf.Failf("a profile applies to TLC and TLX labels, and this input holds neither").
			Advise("name the label file")
	}
	return nil
}

func (c *checker) refuseSchema() error {
	if c.opt.Schema != nil {
		return imf.Failf("a JSON Schema applies to a JSON document or a track file that holds one").
			Advise("name that file")
	}
	return nil
}
