package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/imf/mxf"
)

func (a *app) dump() *cobra.Command {
	var regXML bool
	cmd := a.command(&cobra.Command{
		Use:   "dump FILE",
		Short: "Print the structure of any MXF or KLV file",
		Long: `Prints each packet of the file with its offset, name and decoded values. Unknown
items are shown in hex, and picture and sound are summarised. On a damaged file
it prints what it can, and then the offset and the cause of the damage.`,
		Example: "  imf-tev dump samples/camera.mxf\n  imf-tev dump samples/camera.mxf --regxml",
	}, func(args []string) error {
		src, err := a.input(args[0])
		if err != nil {
			return err
		}
		var opt mxf.DumpOptions
		if a.json {
			opt.Format = mxf.DumpJSON
		} else if regXML {
			opt.Format = mxf.DumpRegXML
		}
		return a.write(destination{}, func(w io.Writer) error { return mxf.Dump(a.ctx, w, src, opt, a.env) })
	})
	a.jsonFlag(cmd)
	cmd.Flags().BoolVar(&regXML, "regxml", false, "print the header metadata as RegXML")
	exclusive(cmd, "json", "regxml")
	return cmd
}
