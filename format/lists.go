package format

import (
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// listFormat returns the format of a marker list.
func listFormat(d markers.Description) Format {
	kind := d.Format
	f := Format{
		Name: string(kind), Summary: d.Summary, list: true, extensions: d.Extensions,
	}
	if d.CanRead {
		f.read = func(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
			return markers.Read(src, kind, opt.listOptions(), env)
		}
	}
	if d.CanWrite {
		f.write = func(w io.Writer, doc *simplescheme.Document, opt Options, env imf.Env) error {
			return markers.Write(w, doc, kind, opt.listOptions(), env)
		}
	}
	return f
}

// listOptions returns the options for reading or writing a list.
func (opt Options) listOptions() markers.Options {
	return markers.Options{
		Rate: opt.Rate, Start: opt.Start, Timeline: opt.Timeline, TimelineName: opt.TimelineName,
		Times: opt.Times, Counting: opt.Counting, Ends: opt.Ends,
		Columns: opt.Columns, Sheet: opt.Sheet, Dir: opt.images(),
		Label: opt.Label, Into: opt.Into, Presentation: opt.Presentation,
	}
}
