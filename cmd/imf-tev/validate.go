package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/validate"
)

// A validateCommand is the flags of validate.
type validateCommand struct {
	*app
	opt        validate.Options
	out        destination
	schemaPath string
	junit      bool
}

func (a *app) validate() *cobra.Command {
	v := &validateCommand{app: a}
	cmd := a.command(&cobra.Command{
		Use:   "validate PATH...",
		Short: "Check documents, label files, track files, CPLs and packages",
		Long: `Reports each fault with its place, its code and the clause of the standard.
Exits with 1 if there is an error or, with --strict, a warning. Constraints on
picture and sound, such as those of an IMF Application, are not checked.

Before you send a package, add --delivery. Name the packages that hold its other
track files with --with; those files are then hashed too.`,
		Example: `  imf-tev validate out
  imf-tev validate samples/labels.tlx.jsonl --profile ST12-1
  imf-tev validate out samples/chapters.xml --strict --junit -o report.xml`,
	}, v.run)
	f := cmd.Flags()
	f.BoolVar(&v.opt.Strict, "strict", false, "fail on warnings too")
	f.StringSliceVar(&v.opt.Ignore, "ignore", nil, "leave out findings of this `CODE` (repeatable)")
	cmd.RegisterFlagCompletionFunc("ignore", completeCodes)
	noHashesFlag(cmd, &v.opt.Package.NoHashes)
	f.BoolVar(&v.opt.Package.Delivery, "delivery", false,
		"fail unless every track file is found and hashed, and the folder holds nothing unlisted")
	exclusive(cmd, "delivery", "no-hashes")
	withFlag(cmd, &v.opt.Package.With)
	f.StringVar(&v.schemaPath, "schema", "", "also check a JSON document against the JSON Schema in `FILE`")
	f.StringVar(&v.opt.Profile, "profile", "", "also check labels against the TLC or TLX profile of this `NAME`")
	complete(cmd, "profile", validate.Profiles()...)
	a.jsonFlag(cmd)
	f.BoolVar(&v.junit, "junit", false, "print the result as JUnit XML")
	exclusive(cmd, "json", "junit")
	v.out.flags(cmd, "write the report to `FILE`, not to standard output")
	inputFlags(cmd, &v.opt.Format)
	return cmd
}

func (v *validateCommand) run(paths []string) error {
	if err := v.opt.Check(); err != nil {
		return usageError{err}
	}
	if err := v.checkOutput(v.out, append([]string{v.schemaPath}, paths...)...); err != nil {
		return err
	}
	if v.schemaPath != "" {
		schema, err := v.schema(v.schemaPath)
		if err != nil {
			return err
		}
		v.opt.Schema = schema
	}
	var reports []*validate.Report
	passed := true
	for _, path := range paths {
		report, err := v.validatePath(path, v.opt)
		if err != nil {
			return err
		}
		reports = append(reports, report)
		passed = passed && report.Passed
	}
	err := v.write(v.out, func(w io.Writer) error { return v.writeReports(w, reports, passed) })
	if err == nil && !passed {
		return errReported
	}
	return err
}

func (v *validateCommand) writeReports(w io.Writer, reports []*validate.Report, passed bool) error {
	switch {
	case v.json:
		return writeJSON(w, struct {
			Passed  bool               `json:"passed"`
			Reports []*validate.Report `json:"reports"`
		}{passed, reports})
	case v.junit:
		return validate.WriteJUnit(w, reports...)
	}
	return validate.WriteText(w, reports...)
}

func completeCodes(*cobra.Command, []string, string) (codes []cobra.Completion, _ cobra.ShellCompDirective) {
	for _, r := range validate.Rules() {
		codes = append(codes, cobra.CompletionWithDesc(r.Code, r.Meaning))
	}
	return codes, cobra.ShellCompDirectiveNoFileComp
}
