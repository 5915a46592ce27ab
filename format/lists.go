package format

import (
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

func list(d markers.Description) Format {
	kind := d.Format
	f := Format{
		Name: string(kind), Summary: d.Summary, list: true, extensions: d.Extensions,
		read: func(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
			return markers.Read(src, kind, opt.listOptions(), env)
		},
	}
	if d.CanWrite {
		f.write = func(w io.Writer, doc *simplescheme.Document, opt Options, env imf.Env) error {
			return markers.Write(w, doc, kind, markers.Options{Rate: opt.Rate, Start: opt.Start, Timeline: opt.Timeline}, env)
		}
	}
	return f
}

// listOptions returns the options for reading a list.
func (opt Options) listOptions() markers.Options {
	return markers.Options{
		Rate: opt.Rate, Start: opt.Start, Timeline: opt.Timeline,
		Times: opt.Times, Counting: opt.Counting, Ends: opt.Ends,
		Columns: opt.Columns, Sheet: opt.Sheet, Dir: opt.images(),
	}
}
