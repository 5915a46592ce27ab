package main

import (
	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/source"
)

func (a *app) sidecar() *cobra.Command {
	e := &editor{app: a}
	var opt imp.SidecarOptions
	var each imp.Attachment
	cmd := e.command(&cobra.Command{
		Use:   "sidecar PACKAGE INPUT...",
		Short: "Attach documents to a composition without changing its CPL",
		Long: `Puts each INPUT in the package as a separate file, which a Sidecar Composition
Map (ST 2067-9) ties to the CPL. Use this for receivers whose validators do not
know Timed Events yet. Events in any format are converted to the Simple Scheme,
and any other file is attached as it is.`,
		Example:     "  imf-tev sidecar samples/package samples/camera.mxf --to json -o labels",
		Annotations: map[string]string{severalCPLs: "yes"},
	}, func(args []string) error {
		files, err := a.attachments(args[1:], each)
		if err != nil {
			return err
		}
		return e.run(args[0], "", func(p *imp.Package, out imp.Output, env imf.Env) (*imp.Result, error) {
			return p.Sidecar(a.ctx, files, opt, out, env)
		})
	})
	e.flags(cmd)
	formFlag(cmd, &opt.To)
	cmd.Flags().BoolVar(&each.AsIs, "as-is", false, "attach every file unchanged, even one that could be converted")
	inputFlags(cmd, &each.Options)
	return cmd
}

// attachments opens each INPUT, with the settings of template.
func (a *app) attachments(paths []string, template imp.Attachment) ([]imp.Attachment, error) {
	var files []imp.Attachment
	for _, path := range paths {
		if template.AsIs && a.isBundle(path) {
			const advice = "attach a zip archive of it or the file inside it, or leave out %s for its markers"
			return nil, imf.Place{File: path}.Failf("a folder cannot be attached as it is").
				Advise(advice, imf.OptionAsIs)
		}
		file := template
		src, err := a.inputWith(path, &file.Options)
		if err != nil {
			return nil, err
		}
		file.Source = src
		files = append(files, file)
	}
	return files, nil
}

// isBundle reports whether an INPUT is a folder that stands for a file inside it.
func (a *app) isBundle(path string) bool {
	at, err := a.locate(path)
	if err != nil {
		return false // opening it will say what is wrong
	}
	_, ok := source.Bundled(at.fsys, at.name)
	return ok
}
