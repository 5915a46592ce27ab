package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
)

// A convertCommand is the flags of convert.
type convertCommand struct {
	*app
	exportFlags
	opt format.Options
}

func (a *app) convert() *cobra.Command {
	c := &convertCommand{app: a, exportFlags: exportFlags{fallback: "xml"}}
	cmd := a.command(&cobra.Command{
		Use:   "convert INPUT",
		Short: "Convert events from one format to another",
		Long: `Writes the events in INPUT in the format that --to or the extension of -o names.
A Simple Scheme document with small faults is repaired, with a note.

` + formatHelp(),
		Example: `  imf-tev convert samples/camera.mxf -o labels.json
  imf-tev convert samples/qc.csv --rate 25 --start 10:00:00:00 -o qc.xml
  imf-tev convert samples/chapters.xml --to ffmetadata`,
	}, func(args []string) error { return c.run(args[0]) })
	c.register(cmd)
	inputFlags(cmd, &c.opt)
	a.reproducibleFlag(cmd)
	a.jsonFlag(cmd)
	return cmd
}

func (c *convertCommand) run(input string) error {
	if c.json && c.out.isStdout() {
		return usagef("--json reports on a file, so give -o FILE; for the events as JSON, give --to json")
	}
	if err := c.resolve(c.app, &c.opt, input); err != nil {
		return err
	}
	src, err := c.inputWith(input, &c.opt)
	if err != nil {
		return err
	}
	target, err := format.Lookup(c.to)
	if err == nil && target.IsList() { // otherwise Convert tells of them
		c.noteUnusedOnInput(src, c.opt)
	}
	err = c.writeNew(c.out, func(w io.Writer, env imf.Env) error {
		return format.Convert(c.ctx, w, src, c.to, c.opt, env)
	})
	if err != nil || c.out.isStdout() {
		return err
	}
	return c.report(struct {
		Path   string `json:"path"`
		Format string `json:"format"`
		findings
	}{c.out.path, c.to, c.findings()}, func(*page) {})
}
