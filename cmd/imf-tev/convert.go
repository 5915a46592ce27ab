package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
)

func (a *app) convert() *cobra.Command {
	var opt format.Options
	export := exportFlags{fallback: "xml"}
	cmd := a.command(&cobra.Command{
		Use:   "convert INPUT",
		Short: "Convert events from one format to another",
		Long: "Reads any format and writes any that can be written. A Simple Scheme document\n" +
			"that only nearly conforms is mended, with a note.\n\n" + formatHelp(),
		Example: `  imf-tev convert samples/camera.mxf -o labels.json
  imf-tev convert samples/qc.csv --rate 25 --start 10:00:00:00 -o qc.xml
  imf-tev convert samples/chapters.xml --to ffmetadata`,
	}, func(args []string) error {
		if a.json && export.out.isStdout() {
			return usagef("--json reports on a file, so give -o FILE; for the events as JSON, give --to json")
		}
		if err := export.settle(a, &opt, args[0]); err != nil {
			return err
		}
		src, err := a.inputWith(args[0], &opt)
		if err != nil {
			return err
		}
		err = a.produce(export.out, func(w io.Writer, env imf.Env) error {
			return format.Convert(a.ctx, w, src, export.to, opt, env)
		})
		if err != nil || export.out.isStdout() {
			return err
		}
		return a.report(struct {
			Path   string `json:"path"`
			Format string `json:"format"`
			findings
		}{export.out.path, export.to, a.findings()}, func(*page) {})
	})
	export.register(cmd)
	inputFlags(cmd, &opt)
	a.reproducibleFlag(cmd)
	a.jsonFlag(cmd)
	return cmd
}
