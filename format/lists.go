package format

import (
	"io"
	"io/fs"
	"os"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

func list(d markers.Description) Format {
	kind := d.Format
	f := Format{
		Name: string(kind), Summary: d.Summary, list: true, extensions: d.Extensions,
		detect: func(src imf.Source) bool {
			found, ok := markers.Detect(src)
			return ok && found == kind
		},
		read: func(src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
			o := markers.Options{Rate: opt.Rate, Start: opt.Start, Timeline: opt.Timeline, Columns: opt.Columns}
			if opt.Dir != "" {
				o.Dir = confined(opt.Dir)
			}
			return markers.Read(src, kind, o, env)
		},
	}
	if d.CanWrite {
		f.write = func(w io.Writer, doc *simplescheme.Document, opt Options, env imf.Env) error {
			return markers.Write(w, doc, kind, markers.Options{Rate: opt.Rate, Start: opt.Start, Timeline: opt.Timeline}, env)
		}
	}
	return f
}

// confined is a folder that no path or symbolic link can leave. Unlike an
// os.Root it need not be closed, so lazy resources can keep it.
type confined string

func (dir confined) Open(name string) (fs.File, error) { return os.OpenInRoot(string(dir), name) }

// Stat lets a caller refuse a named pipe, which Open would wait on.
func (dir confined) Stat(name string) (fs.FileInfo, error) {
	root, err := os.OpenRoot(string(dir))
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return root.Stat(name)
}
