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
		Long: `Attaches each INPUT through a Sidecar Composition Map (ST 2067-9). Events in
another format become Simple Scheme; any other file is attached as it is. Use
this for receivers whose validators do not know Timed Events yet.`,
		Example:     "  imf-tev sidecar samples/package samples/camera.mxf --to json -o labels",
		Annotations: map[string]string{severalCPLs: "yes"},
	}, func(args []string) error {
		var files []imp.Attachment
		for _, path := range args[1:] {
			if each.AsIs && a.isBundle(path) {
				return imf.Place{File: path}.Failf("a folder cannot be attached as it is").
					Advise("attach a zip archive of it or the file inside it, or leave out %s for its markers",
						imf.OptionAsIs)
			}
			var err error
			if each.Source, err = a.inputWith(path, &each.Options); err != nil {
				return err
			}
			files = append(files, each)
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

// isBundle reports whether an INPUT is a folder that stands for a file inside it.
func (a *app) isBundle(path string) bool {
	at, err := a.locate(path)
	if err != nil {
		return false // opening it will say what is wrong
	}
	_, ok := source.Bundled(at.fsys, at.name)
	return ok
}
