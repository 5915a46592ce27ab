package main

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/validate"
)

func (a *app) validate() *cobra.Command {
	var opt validate.Options
	var out destination
	var schema string
	var junit bool
	cmd := a.command(&cobra.Command{
		Use:   "validate PATH...",
		Short: "Check documents, label files, track files, CPLs and packages",
		Long: `Reports every finding, with its place, its code and its clause. Exits with 1 if
there is an error or, with --strict, a warning. Constraints on picture and sound
are not checked.

Before you send a package, add --delivery. Name the packages that hold its other
track files with --with; those files are then hashed too.`,
		Example: `  imf-tev validate out
  imf-tev validate samples/labels.tlx.jsonl --profile ST12-1
  imf-tev validate out samples/chapters.xml --strict --junit -o report.xml`,
	}, func(args []string) (err error) {
		if err := opt.Check(); err != nil {
			return usageError{err}
		}
		if err := a.checkOutput(out, args...); err != nil {
			return err
		}
		if schema != "" {
			if opt.Schema, err = a.schema(schema); err != nil {
				return err
			}
		}
		reports := make([]*validate.Report, len(args))
		for i, path := range args {
			if reports[i], err = a.validatePath(path, opt); err != nil {
				return err
			}
		}
		passed := !slices.ContainsFunc(reports, func(r *validate.Report) bool { return !r.Passed })
		err = a.write(out, func(w io.Writer) error {
			switch {
			case a.json:
				return writeJSON(w, struct {
					Passed  bool               `json:"passed"`
					Reports []*validate.Report `json:"reports"`
				}{passed, reports})
			case junit:
				return validate.WriteJUnit(w, reports...)
			}
			return validate.WriteText(w, reports...)
		})
		if err == nil && !passed {
			return errReported
		}
		return err
	})
	f := cmd.Flags()
	f.BoolVar(&opt.Strict, "strict", false, "fail on warnings too")
	f.StringSliceVar(&opt.Ignore, "ignore", nil, "leave out findings of this `CODE` (repeatable)")
	cmd.RegisterFlagCompletionFunc("ignore", completeCodes)
	f.BoolVar(&opt.Package.NoHashes, "no-hashes", false, "do not compute the hashes of a package's files")
	f.BoolVar(&opt.Package.Delivery, "delivery", false,
		"fail unless every track file is found and hashed, and the folder holds nothing unlisted")
	exclusive(cmd, "delivery", "no-hashes")
	withFlag(cmd, &opt.Package.With)
	f.StringVar(&schema, "schema", "", "also check a JSON document against the JSON Schema in `FILE`")
	f.StringVar(&opt.Profile, "profile", "", "also check labels against the TLC or TLX profile of this `NAME`")
	complete(cmd, "profile", validate.Profiles()...)
	a.jsonFlag(cmd)
	f.BoolVar(&junit, "junit", false, "print the result as JUnit XML")
	exclusive(cmd, "json", "junit")
	out.flags(cmd, "write the report to `FILE`, not to standard output")
	inputFlags(cmd, &opt.Format)
	return cmd
}

func completeCodes(*cobra.Command, []string, string) (codes []cobra.Completion, _ cobra.ShellCompDirective) {
	for _, r := range validate.Rules() {
		codes = append(codes, cobra.CompletionWithDesc(r.Code, r.Meaning))
	}
	return codes, cobra.ShellCompDirectiveNoFileComp
}
