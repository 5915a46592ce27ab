package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
)

func (a *app) convert() *cobra.Command {
	var opt format.Options
	var out destination
	var to string
	var labelled labelledFlags
	cmd := a.command(&cobra.Command{
		Use:   "convert INPUT",
		Short: "Convert events from one format to another",
		Long: "Reads any format and writes any that can be written. A Simple Scheme document\n" +
			"that only nearly conforms is mended, with a note.\n\n" + formatHelp(),
		Example: `  imf-tev convert samples/camera.mxf -o labels.json
  imf-tev convert samples/qc.csv --rate 25 --start 10:00:00:00 -o qc.xml
  imf-tev convert samples/chapters.xml --to ffmetadata`,
	}, func(args []string) error {
		if a.json && out.isStdout() {
			return usagef("--json reports on a file, so give -o FILE; for the events as JSON, give --to json")
		}
		name, err := outputFormat(labelled.format(to), out, "xml")
		if err != nil {
			return err
		}
		if err := a.checkOutput(out, args[0]); err != nil {
			return err
		}
		if to == "" {
			a.noteExtension(out, defaultXML)
		}
		if err := labelled.apply(a, name, out, &opt); err != nil {
			return err
		}
		src, err := a.inputWith(args[0], &opt)
		if err != nil {
			return err
		}
		err = a.produce(out, func(w io.Writer, env imf.Env) error {
			return format.Convert(a.ctx, w, src, name, opt, env)
		})
		if err != nil || out.isStdout() {
			return err
		}
		return a.report(struct {
			Path   string `json:"path"`
			Format string `json:"format"`
			findings
		}{out.path, name, a.findings()}, func(*page) {})
	})
	out.flags(cmd, "write to `FILE`, not to standard output")
	choiceFlag(cmd, &to, "to", "the `FORMAT` to write (default: by the extension of -o, else xml)", formatNames(true)...)
	labelled.register(cmd)
	inputFlags(cmd, &opt)
	a.reproducibleFlag(cmd)
	a.jsonFlag(cmd)
	return cmd
}
