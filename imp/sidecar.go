package imp

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// An Attachment is an input of [Package.Sidecar].
type Attachment struct {
	Source  imf.Source     // the last part of its Name names the file in the package
	Options format.Options // how to read it; the composition gives the default rate and start
	AsIs    bool           // attach it unchanged even if it could be converted
}

// SidecarOptions adjust [Package.Sidecar].
type SidecarOptions struct {
	// To is "xml" or "json". By default a Simple Scheme document keeps its
	// form, and other formats become XML.
	To string
}

// Sidecar ties files to the composition with a Sidecar Composition Map (ST
// 2067-9), and leaves the CPL as it is. Events in any format become Simple
// Scheme documents, whose images come along; other files are attached unchanged.
// They are tied to the compositions of [Options.MoreCPLs] too.
func (p *Package) Sidecar(ctx context.Context, files []Attachment, opt SidecarOptions, out Output, env imf.Env) (*Result, error) {
	to := strings.ToLower(opt.To)
	if to != "" && simplescheme.Form(to).MIMEType() == "" {
		return nil, imf.Failf("a sidecar cannot be converted to %.40q", opt.To).Advise("give %s xml or %s json", imf.OptionTo, imf.OptionTo)
	}
	if len(files) == 0 {
		return nil, imf.Failf("there is nothing to attach").Advise("name at least one file")
	}
	owner, err := p.sidecarOwner()
	if err != nil {
		return nil, cmp.Or(p.inv.unchanged(), err)
	}
	return p.transact(ctx, owner, out, env, func(c *change) error {
		composition, err := c.owningCPL()
		if err != nil {
			return err
		}
		for _, f := range files {
			f.Options.Timeline = composition.Timeline()
			if err := c.attach(f, to); err != nil {
				return err
			}
		}
		attached := slices.Concat(c.result.Written, c.reattached)
		return c.writeList(newSidecarMap(attached, owner.ID, c.credit, env, c.moreOwners()...), KindSidecarMap, "SCM_")
	})
}

// sidecarOwner returns the chosen CPL or, in a package of sidecars alone, the
// one CPL that they belong to, which has no Path.
func (p *Package) sidecarOwner() (PlaylistInfo, error) {
	var named []imf.ID
	for _, it := range p.inv.ofKind(KindSidecarMap) {
		for _, e := range cmp.Or(it.sidecarMap, &sidecarMap{}).entries {
			named = append(named, e.cpls...)
		}
	}
	if len(p.playlists) == 0 && len(slices.Compact(named)) == 1 {
		return PlaylistInfo{ID: named[0]}, nil
	}
	return p.chosen()
}

// owningCPL reads the composition that sidecars are for. A package of sidecars
// alone has it at most through [Options.With], and else gets an empty one.
func (c *change) owningCPL() (*cpl.Playlist, error) {
	inv, name := c.p.inv, c.source.Path
	if name == "" {
		var it *item
		if inv, it = c.p.locate(c.source.ID); inv == nil {
			return new(cpl.Playlist), nil
		}
		name = it.Path
	}
	composition, err := inv.readCPL(name, c.env)
	if err == nil {
		c.edition = composition.Namespace
	}
	return composition, err
}

func (c *change) attach(f Attachment, to string) error {
	at := imf.Place{File: f.Source.Name}
	if kind, ok := Detect(f.Source); ok && kind != KindOPL {
		return at.Failf("a receiver would take this CPL, PKL, ASSETMAP or sidecar map for part of the package").Advise("put it in an archive and attach that")
	}
	from, err := f.format()
	if err != nil {
		return err
	}
	to, err = c.sidecarForm(f, from, to)
	switch {
	case err != nil:
		return err
	case to == "" && from.Name == "":
		return c.attachWhole(f.Source)
	case to == "":
		if err := c.attachWhole(f.Source); err != nil {
			return err
		}
		doc, err := simplescheme.Read(source.WithContext(c.ctx, f.Source), imf.Env{})
		if err != nil {
			return err
		}
		return c.noteUnplayed(doc, f)
	}
	doc, err := format.Read(c.ctx, f.Source, f.Options, c.env)
	if err != nil && c.ctx.Err() == nil {
		return imf.Failf("%w", err).Advise("attach the file unconverted with %s", imf.OptionAsIs)
	} else if err != nil {
		return err
	}
	if from.IsList() && f.Options.Start == "" && !f.Options.Timeline.Rate.Valid() {
		c.env.Report(rule.SidecarNoTimeline.At(at, "no package given holds CPL %s, so its rate and start timecode were not applied to this list", c.source.ID.Bare()))
	}
	if from.IsList() {
		if err := c.noteOtherTimelines(f); err != nil {
			return err
		}
	}
	c.noteEssenceLeft(f, from)
	if err := c.attachDocument(doc, filepath.Base(f.Source.Name), to); err != nil {
		return err
	}
	return c.noteUnplayed(doc, f)
}

// noteUnplayed warns, as add does, of events that the composition does not play whole.
func (c *change) noteUnplayed(doc *simplescheme.Document, f Attachment) error {
	composition := f.Options.Timeline
	if !composition.Rate.Valid() { // no package given holds it
		return nil
	}
	played := newWindow(f.Source.Name, cpl.Clip{}, composition.Rate.Seconds(composition.Duration), nil)
	return played.checkDocument(doc, c.env)
}

// format returns the format to read the file as, or none if it is not to be read.
func (f Attachment) format() (format.Format, error) {
	if f.AsIs {
		return format.Format{}, nil
	}
	// Named columns make a sheet of any text, but not of an image attached with it.
	head := make([]byte, min(f.Source.Size, filetype.HeadSize))
	n, _ := io.ReadFull(f.Source.Reader(), head) // a failure comes up again below
	if !strings.HasPrefix(filetype.Detect(head[:n], f.Source.Name), "text/") {
		f.Options.Columns = markers.Columns{}
	}
	from, err := f.Options.Choose(f.Source)
	if errors.Is(err, format.ErrUnknown) {
		return format.Format{}, nil
	}
	return from, err
}

// sidecarForm returns the form to convert a file to, or "" to keep its bytes.
func (c *change) sidecarForm(f Attachment, from format.Format, to string) (string, error) {
	if from.Name == "" {
		return "", nil
	}
	moves, err := f.Options.CheckStart(c.ctx, f.Source, from, c.env)
	switch {
	case err != nil:
		return "", err
	case from.Form() == "":
		return cmp.Or(to, string(simplescheme.XML)), nil
	case to != "" && to != from.Name:
		return to, nil
	case moves:
		return from.Name, nil
	}
	s, err := simplescheme.Check(c.ctx, f.Source, imf.Env{})
	if rate := f.Options.Rate; err != nil || s.Valid && (!rate.Valid() || rate.Equal(s.EditRate)) {
		return "", err
	}
	return from.Name, nil // the conversion mends it or says what is wrong
}

// attachDocument writes a document and its resources, which it then refers to by
// their file names.
func (c *change) attachDocument(doc *simplescheme.Document, name, to string) error {
	a := Asset{ID: c.env.NewID(), Kind: KindSidecar, Type: simplescheme.Form(to).MIMEType()}
	a.Path = c.names.Take(cmp.Or(strings.Trim(strings.TrimSuffix(name, path.Ext(name)), ".-"), "events") + "." + to)
	renamed := flatten.References{}
	for _, r := range doc.Resources {
		file, err := r.Open()
		if err != nil {
			return err
		}
		renamed[r.ID], err = c.attachBytes(imf.ID{}, path.Base(strings.ReplaceAll(r.ID, `\`, "/")), r.Size, file, imf.Place{File: r.ID})
		if file.Close(); err != nil {
			return err
		}
	}
	_, err := c.writeAs(a, func(w io.Writer) error {
		return format.Write(c.ctx, w, withReferences(doc, renamed), to, format.Options{}, c.env)
	})
	return err
}

// attachBytes writes a sidecar as it is, and returns the name it got. A zero id
// stands for a new one.
func (c *change) attachBytes(id imf.ID, name string, size int64, r io.Reader, at imf.Place) (string, error) {
	if size == 0 {
		return "", at.Failf("the file is empty, and a Packing List cannot list an empty file").Advise("leave it out")
	}
	if id.IsZero() {
		id = c.env.NewID()
	}
	buffered := bufio.NewReaderSize(r, int(min(size, bufferSize)))
	head, _ := buffered.Peek(filetype.HeadSize) // a failure comes up again below
	a := Asset{ID: id, Kind: KindSidecar, Type: filetype.Detect(head, name), Path: cmp.Or(strings.Trim(name, ".-"), "sidecar")}
	if mxf.Detect(imf.NewSource(name, head)) {
		a.Type = typeMXF
	}
	if path.Ext(a.Path) == "" { // as from standard input
		a.Path += filetype.Named(a.Type).Extension()
	}
	a, err := c.write(a, func(w io.Writer) error { return stream(w, buffered, size, at, c.copying(size)) })
	return a.Path, err
}

// withReferences returns doc with each reference to a resource renamed.
func withReferences(doc *simplescheme.Document, renamed flatten.References) *simplescheme.Document {
	if len(renamed) == 0 {
		return doc
	}
	out := *doc
	out.Resources = nil // each is now a sidecar of its own
	out.Objects = slices.Clone(doc.Objects)
	for i, o := range out.Objects {
		out.Objects[i].Fields = renamed.Rewrite(o.Fields)
	}
	out.Fields = renamed.Rewrite(doc.Fields)
	out.Events = func(yield func(simplescheme.Event, error) bool) {
		for e, err := range doc.All() {
			if e.Fields = renamed.Rewrite(e.Fields); !yield(e, err) {
				return
			}
		}
		out.Fields = renamed.Rewrite(doc.Fields) // complete only now
	}
	return &out
}
