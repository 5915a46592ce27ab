package main

import (
	"errors"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/validate"
	"github.com/imf-tev/imf-tev/view"
)

// A viewCommand is the flags of view.
type viewCommand struct {
	*app
	opt        view.Options
	packageOpt imp.Options
	out        destination
	noHashes   bool
}

func (a *app) view() *cobra.Command {
	v := &viewCommand{app: a}
	cmd := a.command(&cobra.Command{
		Use:   "view PACKAGE|INPUT -o FILE",
		Short: "Write a page that shows the events on their timeline",
		Long: `Writes one HTML page that opens offline and can be mailed: the tracks on a
timecode ruler, a searchable table of events with their images, and the findings
of validate. A package that fails validation still gets its page.`,
		Example: `  imf-tev view out -o report.html
  imf-tev view samples/camera.mxf -o camera.html`,
	}, func(args []string) error { return v.run(args[0]) })
	v.out.flags(cmd, "write the page to `FILE`")
	required(cmd, "output")
	noHashesFlag(cmd, &v.noHashes)
	checkedFlag(cmd, "image-budget", "embed at most this many `MIB` of images (default 8)", v.setBudget)
	a.jsonFlag(cmd)
	packageFlags(cmd, &v.packageOpt)
	inputFlags(cmd, &v.opt.Format)
	return cmd
}

func (v *viewCommand) setBudget(s string) error {
	mib, err := strconv.ParseUint(s, 10, 8)
	if err != nil {
		return errors.New("give a whole number of MiB from 0 to 255")
	}
	v.opt.ImageBudget = int64(mib) << 20
	if mib == 0 {
		v.opt.ImageBudget = -1 // to the library, 0 means the default
	}
	return nil
}

func (v *viewCommand) run(path string) error {
	if err := v.checkOutput(v.out, path); err != nil {
		return err
	}
	open := v.openInput
	if v.isPackage(path) {
		open = v.openPackage
	}
	// Validation comes first, or it would find a half-written page in the package.
	write, err := open(path)
	if err != nil {
		return err
	}
	if v.strict { // a warning means no page, so the findings must be printed here
		for _, f := range v.opt.Report.Findings {
			v.env.Report(f)
		}
	}
	if err := v.write(v.out, write); err != nil {
		return err
	}
	if v.out.isStdout() {
		return nil
	}
	return v.report(struct {
		Path   string           `json:"path"`
		Report *validate.Report `json:"report"`
		findings
	}{v.out.path, v.opt.Report, v.findings()}, func(p *page) {
		r := v.opt.Report
		verdict := "FAILED"
		if r.Passed {
			verdict = "passed"
		}
		p.line("Wrote %s; validation %s, %s, %s",
			v.out.path, verdict, text.Count(r.Errors, "error"), text.Count(r.Warnings, "warning"))
	})
}

func (v *viewCommand) openPackage(path string) (write func(io.Writer) error, err error) {
	v.packageOpt.Cache = new(imp.Cache)
	p, err := v.loadPackage(path, v.packageOpt)
	if err != nil {
		return nil, err
	}
	v.noteUnusedOnPackage(path, "package", "presentation")
	if _, err := p.CPL(v.env); err != nil {
		return nil, err
	}
	check := imp.CheckOptions{NoHashes: v.noHashes, With: v.packageOpt.With, Cache: v.packageOpt.Cache}
	v.opt.Report, err = v.validatePath(path, validate.Options{Package: check})
	return func(w io.Writer) error { return view.Package(v.ctx, w, p, v.opt, v.env) }, err
}

func (v *viewCommand) openInput(path string) (write func(io.Writer) error, err error) {
	if hasPackageFlags(v.packageOpt) {
		return nil, usagef("--cpl and --with apply to a package, and %s is not one", path)
	}
	src, err := v.inputWith(path, &v.opt.Format)
	if err != nil {
		return nil, err
	}
	src = source.WithMemo(src)
	v.noteUnusedOnInput(src, v.opt.Format)
	v.opt.Report, err = validate.Source(v.ctx, src, validate.Options{Format: v.opt.Format}, v.env)
	return func(w io.Writer) error { return view.Input(v.ctx, w, src, v.opt, v.env) }, err
}
