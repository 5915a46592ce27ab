package main

import (
	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
)

func (a *app) mark() *cobra.Command {
	e := &editor{app: a}
	var opt imp.MarkOptions
	cmd := e.command(&cobra.Command{
		Use:   "mark PACKAGE INPUT",
		Short: "Write events as the CPL's own markers",
		Long: `Adds the events in INPUT to the markers that the CPL has. Every IMF tool accepts
markers, but they hold only a label and a name.

An instant becomes one marker, and a range a first-frame and a last-frame
marker. Kinds such as break, credits, intro, recap, bars and slate get their
standard labels.`,
		Example: `  imf-tev mark samples/package samples/ad-breaks.json --label break -o marked
  imf-tev mark marked samples/chapters.csv --label chapter --in-place`,
	}, func(args []string) error {
		src, err := a.inputWith(args[1], &opt.Format)
		if err != nil {
			return err
		}
		return e.run(args[0], "Kept", func(p *imp.Package, out imp.Output, env imf.Env) (*imp.Result, error) {
			return p.Mark(a.ctx, src, opt, out, env)
		})
	})
	e.flags(cmd)
	nonEmptyFlag(cmd, &opt.Label, "label",
		"give every event this `LABEL`: a standard one such as FPCI, or a kind such as break or chapter")
	complete(cmd, "label", "break", "credits", "intro", "recap", "bars", "slate", "chapter")
	cmd.Flags().BoolVar(&opt.Replace, "replace", false, "first remove the markers that the CPL has")
	entryPointFlag(cmd, &opt.EntryPoint)
	inputFlags(cmd, &opt.Format)
	return cmd
}
