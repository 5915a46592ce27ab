package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/trackfile"
)

func (a *app) wrap() *cobra.Command {
	var content contentFlags
	var out destination
	cmd := a.command(&cobra.Command{
		Use:   "wrap INPUT -o FILE",
		Short: "Wrap a document as a Timed Events track file",
		Long: `Stores INPUT in an MXF track file alone. To put it in a package too, use add.

A Simple Scheme document is validated and stored unchanged, and needs no flags.
Another format that convert reads is converted first. Any other text needs
--scheme and --rate. INPUT may also be a bmx manifest, as unwrap writes.`,
		Example: `  imf-tev wrap samples/chapters.xml -o chapters.mxf
  imf-tev wrap samples/ad-breaks.json --resource logo=samples/stills/dusk.png -o breaks.mxf
  imf-tev wrap samples/qc.csv --scheme urn:example:qc --rate 25 -o qc.mxf`,
	}, func(args []string) error { return a.wrapInput(args[0], &content, out) })
	out.flags(cmd, "the track `FILE` to write, or - for standard output")
	required(cmd, "output")
	content.flags(cmd)
	a.reproducibleFlag(cmd)
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) wrapInput(input string, content *contentFlags, out destination) error {
	if err := a.checkOutput(out, append(content.resourcePaths(), input)...); err != nil {
		return err
	}
	src, err := a.input(input)
	if err != nil {
		return err
	}
	opt, err := a.wrapOptions(content, input)
	if err != nil {
		return err
	}
	var result trackfile.Result
	write := func(w io.Writer, env imf.Env) error {
		p, err := format.Prepare(a.ctx, src, opt, env)
		if err != nil {
			return err
		}
		defer p.Close()
		wrapOpt := trackfile.WrapOptions{NoValidate: opt.NoValidate, NoHash: !a.json} // only JSON shows the hash
		result, err = trackfile.Wrap(a.ctx, w, p.Content, wrapOpt, env)
		return err
	}
	err = a.writeNew(out, write)
	if err != nil || out.isStdout() {
		return err
	}
	return a.report(struct {
		Path string `json:"path"`
		trackfile.Result
		findings
	}{out.path, result, a.findings()}, func(p *page) {
		d := result.Descriptor
		p.line("Wrote %s: track file %s, %s at %s, %s",
			out.path, result.ID, d.MIMEType, d.EditRate, text.Count(result.Size, "byte"))
	})
}
