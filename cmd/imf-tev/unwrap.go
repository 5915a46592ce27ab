package main

import (
	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/trackfile"
)

func (a *app) unwrap() *cobra.Command {
	var out destination
	cmd := a.command(&cobra.Command{
		Use:   "unwrap FILE -o DIR",
		Short: "Take the document and its resources out of a track file",
		Long: `Writes the document of events, each resource such as an image, and manifest.xml.
From that manifest, which is in bmx's format, wrap makes a track file again.`,
		Example: "  imf-tev unwrap chapters.mxf -o chapters",
	}, func(args []string) error { return a.unwrapFile(args[0], out) })
	out.flags(cmd, "the `DIR` to write")
	required(cmd, "output")
	cmd.MarkFlagDirname("output")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) unwrapFile(path string, out destination) error {
	if out.path == "-" {
		return errFolderToStdout
	}
	src, err := a.input(path)
	if err != nil {
		return err
	}
	r, err := trackfile.NewReader(src, a.env)
	if err != nil {
		return err
	}
	sink, err := a.sink(out.path, out.force)
	if err != nil {
		return err
	}
	names, err := trackfile.Unwrap(a.ctx, r, out.path, trackfile.UnwrapOptions{Force: out.force, Sink: sink}, a.env)
	if err != nil {
		return err
	}
	return a.report(struct {
		Dir   string   `json:"dir"`
		Files []string `json:"files"`
		findings
	}{out.path, names, a.findings()}, func(p *page) {
		document := inFolder(out.path, names[0])
		manifest := inFolder(out.path, names[len(names)-1])
		p.line("Wrote %s, %s and %s", document, text.Count(len(r.Resources), "resource"), manifest)
	})
}
