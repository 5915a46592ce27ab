// Package format is the hub between every form that events come in. Each
// format is read into a [simplescheme.Document] and written from one.
package format

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// ErrUnknown is wrapped by the error for an input that no format recognises.
var ErrUnknown = errors.New("the content is not in a format that holds events")

// A Format is one way to store events.
type Format struct {
	Name    string
	Summary string

	list       bool
	form       simplescheme.Form
	inMXF      bool
	profiles   bool
	extensions []string // of output files
	detect     func(imf.Source) bool
	read       reader
	write      writer
	check      checker // if nil, reading is the check
}

type (
	reader func(imf.Source, Options, imf.Env) (*simplescheme.Document, error)
	writer func(io.Writer, *simplescheme.Document, Options, imf.Env) error
)

// CanRead reports whether [Read] takes the format.
func (f Format) CanRead() bool { return f.read != nil }

// CanWrite reports whether [Write] takes the format.
func (f Format) CanWrite() bool { return f.write != nil }

// IsList reports whether the format is a marker list, the only kind whose times
// depend on [Options.Start] and [Options.Timeline].
func (f Format) IsList() bool { return f.list }

// Form returns the form of the Simple Scheme that the format is, or "".
func (f Format) Form() simplescheme.Form { return f.form }

// IsMXF reports whether the format is stored as an MXF file.
func (f Format) IsMXF() bool { return f.inMXF }

// IsTrackFile reports whether the format is the Timed Events track file.
func (f Format) IsTrackFile() bool { return f.Name == trackFile }

// HasProfiles reports whether [CheckOptions.Profile] applies to the format.
func (f Format) HasProfiles() bool { return f.profiles }

// Options adjust reading and writing. A format ignores those it has no use for.
type Options struct {
	// From names the format to read; if empty, the content decides. If it names a
	// marker list, [Write] and [Options.TimelineFor] count Start as that list was read.
	From string

	// Rate is the edit rate of the events that are read. Timecodes that come
	// without a rate are counted at it, and other times are converted to it.
	Rate imf.Rate

	// Start is the timecode of time zero; by default that of Timeline, else the
	// file's own, else 00:00:00:00. With a Timeline, it also moves the events of
	// a document that was made from a marker list and states another start.
	Start string

	// Timeline is the composition that the events belong to, if there is one.
	// It gives marker lists their rate and their start.
	Timeline timecode.Timeline

	// TimelineName is what messages call a Timeline that is no composition, such
	// as "picture file reel2.mxf".
	TimelineName string

	// Times, Counting and Ends say how the times of a marker list are meant.
	// Left empty, each is settled from the list and the composition.
	Times    markers.Times
	Counting markers.Counting
	Ends     markers.Ends

	// Package chooses the package of an MXF file whose tracks are read.
	Package string

	// Columns names the columns of a spreadsheet whose headings are unusual.
	Columns markers.Columns

	// Sheet chooses a sheet of a workbook, by its name or its number from 1.
	Sheet string

	// Dir is the folder of the input. A list's images are read from inside it,
	// and a manifest's paths start there. If it is empty, no image is read.
	Dir string

	// Folder is Dir in any file system, and takes its place if it has an FS.
	Folder imf.Folder

	// Label is a label of ST 2067-3, or a kind, that every event has when it is
	// written as mmc or esam.
	Label string

	// Into is a MovieLabs manifest. The format mmc is then written as a copy of
	// it, with the chapters and markers in their places.
	Into *imf.Source

	// Presentation chooses among those of a manifest, by its id or the end of that.
	Presentation string
}

// All returns every format.
func All() []Format { return slices.Clone(table()) }

// Lookup returns the format of a name.
func Lookup(name string) (Format, error) {
	var names []string
	for _, f := range table() {
		if strings.EqualFold(f.Name, name) {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return Format{}, imf.Failf("%.40q is not a format", name).Advise("choose from %s", strings.Join(names, ", "))
}

// ForFile returns the format that a file name's extension asks for, if any.
func ForFile(name string) (found Format, ok bool) {
	name = strings.ToLower(filepath.Base(name))
	longest := 0
	for _, f := range table() {
		for _, ext := range f.extensions {
			if strings.HasSuffix(name, ext) && len(ext) > longest {
				found = f
				longest = len(ext)
			}
		}
	}
	return found, longest > 0
}

// Detect recognises the format of src by its content.
func Detect(src imf.Source) (Format, error) {
	for _, f := range table() {
		if f.detect != nil && f.detect(src) {
			return f, nil
		}
	}
	// One search tells all the marker lists apart.
	if kind, ok := markers.Detect(src); ok {
		return Lookup(string(kind))
	}
	return Format{}, explainUnknown(src)
}

// Choose returns the format that [Read] would take src for.
func (opt Options) Choose(src imf.Source) (Format, error) {
	if opt.From != "" {
		f, err := Lookup(opt.From)
		if err == nil && !f.CanRead() {
			return Format{}, imf.Failf("the format %s can only be written", f.Name).
				Advise("choose another with %s", imf.OptionFrom)
		}
		return f, err
	}
	f, err := Detect(src)
	if errors.Is(err, ErrUnknown) && opt.Columns != (markers.Columns{}) {
		return Lookup(string(markers.CSV))
	}
	return f, err
}

// Read returns the events of src. The Document may go on reading src, under
// ctx, whenever its events are ranged over.
func Read(ctx context.Context, src imf.Source, opt Options, env imf.Env) (*simplescheme.Document, error) {
	src = source.WithMemo(src)
	f, err := opt.Choose(src)
	if err != nil {
		return nil, err
	}
	return f.read(source.Watch(ctx, src, "reading", env), opt, env)
}

// Write writes doc in the named format, and reports any ancillary resources that
// this leaves behind. Of opt, Rate, Start and Timeline count and label the
// times of marker lists, and Label, Into and Presentation serve mmc and esam.
func Write(ctx context.Context, w io.Writer, doc *simplescheme.Document, name string, opt Options, env imf.Env) error {
	f, err := Lookup(name)
	if err != nil {
		return err
	}
	if !f.CanWrite() {
		return imf.Failf("the format %s can only be read", f.Name).Advise("choose another with %s", imf.OptionTo)
	}
	if err := f.write(source.Writer(ctx, w), doc, opt.countedAsRead(doc), env); err != nil {
		return err
	}
	holdsImages := f.Name == string(markers.XLSX) // its writer reports those that it leaves out
	if len(doc.Resources) > 0 && !holdsImages {
		resources := text.Count(len(doc.Resources), "ancillary resource")
		env.Report(rule.ResourcesLeft.At(imf.Place{}, "%s not written with the events", resources))
	}
	return nil
}

// Convert is [Read] and then [Write] in the format named to. Between the forms
// of the Simple Scheme it makes one pass, and so may fail after it has written
// some events.
func Convert(ctx context.Context, w io.Writer, src imf.Source, to string, opt Options, env imf.Env) error {
	src = source.WithMemo(src)
	from, err := opt.Choose(src)
	if err != nil {
		return err
	}
	src = source.Watch(ctx, src, "reading", env)
	target, err := Lookup(to)
	hasNoList := err == nil && !from.list && !target.list
	moves := false
	if hasNoList && opt.Start == "" {
		opt.noteUnused(src, env)
	} else if hasNoList {
		moves, err = opt.CheckStart(ctx, src, from, env)
		if err != nil {
			return err
		}
	}
	form := simplescheme.Form(to)
	isBetweenForms := from.form != "" && form.MIMEType() != ""
	if isBetweenForms && !opt.Rate.Valid() && !moves {
		return simplescheme.Convert(source.Writer(ctx, w), src, form, env)
	}
	doc, err := from.read(src, opt, env)
	if err != nil {
		return err
	}
	opt.From = from.Name
	return Write(ctx, w, doc, to, opt, env)
}

// images returns the folder that a list's images are read from, or nil.
func (opt Options) images() fs.FS {
	switch {
	case opt.Folder.FS != nil:
		return opt.Folder
	case opt.Dir != "":
		return source.Confined(opt.Dir)
	}
	return nil
}

// countedAsRead sets Counting if doc was just read from a drop-frame list, so that
// the list keeps its timecodes although Start has colons. For any other input,
// such a Start asks for non-drop-frame timecodes.
func (opt Options) countedAsRead(doc *simplescheme.Document) Options {
	from, err := Lookup(opt.From)
	if opt.Start == "" || err != nil || !from.list {
		return opt
	}
	start, err := opt.listOptions().ParseStart(doc, markers.StartOf(doc).Base)
	if err == nil && start.Drop {
		opt.Counting = markers.DropFrame
	}
	return opt
}

// TimelineFor returns the timeline that labels the times of doc: Timeline, or
// else the document's own, in either case beginning at Start if that is given.
func (opt Options) TimelineFor(doc *simplescheme.Document) (tl timecode.Timeline, err error) {
	tl = opt.Timeline
	if !tl.Rate.Valid() {
		tl.Rate = doc.EditRate
		tl.Start = markers.StartOf(doc)
	}
	if opt.Start != "" {
		base := cmp.Or(tl.Start.Base, timecode.BaseOf(tl.Rate))
		tl.Start, err = opt.countedAsRead(doc).listOptions().ParseStart(nil, base)
	}
	return tl, err
}
