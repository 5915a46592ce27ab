package main

import (
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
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
		if err := checkNotEmbedded(out, p.Resources); err != nil {
			return err
		}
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

// checkNotEmbedded refuses an output on disk that is one of the resources. Those of a
// folder, a sheet or a manifest are known only once the input has been read.
func checkNotEmbedded(out destination, resources []imf.Resource) error {
	existing, err := os.Stat(out.path)
	if err != nil || out.isStdout() {
		return nil
	}
	for _, res := range resources {
		if res.Size == existing.Size() && isResourceFile(res, existing) {
			return errIsInput(out)
		}
	}
	return nil
}

func isResourceFile(res imf.Resource, file fs.FileInfo) bool {
	r, err := res.Open()
	if err != nil {
		return false // wrapping says why
	}
	defer r.Close()
	opened, ok := r.(fs.File)
	if !ok {
		return false
	}
	info, err := opened.Stat()
	return err == nil && source.SameFile(info, file)
}
