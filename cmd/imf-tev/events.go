package main

import (
	"io"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/cmd/imf-tev/internal/gc"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// An eventsCommand is the flags of events, and what has been found from them.
type eventsCommand struct {
	*app
	exportFlags
	opt               format.Options
	packageOpt        imp.Options
	track, at, except string
	pairs             bool

	timeline     timecode.Timeline
	seconds      *big.Rat            // --at
	main, others selection           // of a package
	intended     *markers.Intentions // --except
}

func (a *app) events() *cobra.Command {
	e := &eventsCommand{app: a}
	cmd := a.command(&cobra.Command{
		Use:   "events PACKAGE|INPUT",
		Short: "List or export the events as they play",
		Long: `Prints the events as a table, or writes them in any format. For a package, the
times are those at which the events play in the composition.

With --at it gives only the events at one time; in a composition, those of that
whole frame. A label that runs, such as a source timecode, is shown as it reads
at that time.

With no --track it lists all Timed Events tracks, sidecars and CPL markers. If
there is exactly one Timed Events track, an export holds that track alone, and
--json gives the rest under "others".`,
		Example: `  imf-tev events out
  imf-tev events out --to vtt -o chapters.vtt
  imf-tev events samples/camera.mxf --at 00:01:05:00`,
	}, func(args []string) error { return e.run(args[0]) })
	trackFlag(cmd, &e.track, "track", "only this `TRACK` or sidecar; image gives the picture's source timecodes")
	cmd.Flags().BoolVar(&e.pairs, "pairs", false, "join first-frame and last-frame CPL markers into ranges")
	trackFlag(cmd, &e.except, "except", "leave out what this `TRACK` or sidecar marks as intended")
	timeFlag(cmd, &e.at, "at", "only the events at this `TIME`")
	e.register(cmd)
	a.jsonFlag(cmd)
	exclusive(cmd, "json", "to")
	packageFlags(cmd, &e.packageOpt)
	inputFlags(cmd, &e.opt)
	a.reproducibleFlag(cmd)
	return cmd
}

func (e *eventsCommand) run(path string) error {
	if err := e.resolve(e.app, &e.opt, path); err != nil {
		return err
	}
	open := e.openInput
	if e.isPackage(path) {
		open = e.openPackage
	}
	readAll, err := open(path)
	if err != nil {
		return err
	}
	read := func(env imf.Env) (*simplescheme.Document, error) {
		doc, err := readAll(env)
		if err != nil {
			return nil, err
		}
		return e.applyAt(doc)
	}
	if e.to != "" {
		e.others.noteLeftOut(e.env)
		return e.writeNew(e.out, func(w io.Writer, env imf.Env) error {
			doc, err := read(env)
			if err != nil {
				return err
			}
			return format.Write(e.ctx, w, doc, e.to, e.opt, env)
		})
	}
	return e.list(read)
}

// list prints the events as a table, or as JSON.
func (e *eventsCommand) list(read documentReader) error {
	doc, err := read(e.env)
	if err != nil {
		return err
	}
	l := listing{doc, e.timeline, e.seconds, e.main}
	others, err := e.listOthers()
	if err != nil {
		return err
	}
	return e.write(e.out, func(w io.Writer) error {
		if e.json {
			return l.writeJSON(w, others, e.findings)
		}
		return l.writeTable(w)
	})
}

// listOthers returns a listing with no document if there are no other carriers.
func (e *eventsCommand) listOthers() (listing, error) {
	if len(e.others.carriers) == 0 {
		return listing{}, nil
	}
	doc, err := e.others.read(e, e.env)
	if err == nil {
		doc, err = e.applyAt(doc)
	}
	return listing{doc, e.timeline, e.seconds, e.others}, err
}

// A documentReader can be called twice, since --reproducible rehearses.
type documentReader func(imf.Env) (*simplescheme.Document, error)

func (e *eventsCommand) openInput(path string) (documentReader, error) {
	if e.track != "" || e.pairs || hasPackageFlags(e.packageOpt) {
		return nil, usagef("--track, --pairs, --cpl and --with apply to a package, and %s is not one", path)
	}
	if e.except != "" {
		return nil, usagef("--except names a track of a package; add %s to the package, and list it with --track", path)
	}
	src, err := e.inputWith(path, &e.opt)
	if err != nil {
		return nil, err
	}
	src = source.WithMemo(src)
	from, err := e.opt.Choose(src)
	if err != nil {
		return nil, err
	}
	if from.IsList() {
		e.opt.From = from.Name // so that it is labelled as it was read
	}
	e.noteUnusedOnInput(src, e.opt)
	return func(env imf.Env) (*simplescheme.Document, error) { return format.Read(e.ctx, src, e.opt, env) }, nil
}

func (e *eventsCommand) openPackage(path string) (documentReader, error) {
	p, err := e.loadPackage(path, e.packageOpt)
	if err != nil {
		return nil, err
	}
	e.noteUnusedOnPackage(path)
	playlist, err := p.CPL(e.env)
	if err != nil {
		return nil, err
	}
	e.opt.Timeline = playlist.Timeline()
	opt := imp.EventsOptions{Track: e.track, Package: e.opt.Package, Pairs: e.pairs, Playlist: playlist}
	if e.except != "" {
		marks, err := p.Events(e.ctx, imp.EventsOptions{Track: e.except, Pairs: e.pairs, Playlist: playlist}, e.env)
		if err != nil {
			return nil, err
		}
		e.intended, err = markers.IntendedIn(marks, e.env)
		if err != nil {
			return nil, err
		}
	}
	opt.At = e.timeWanted()
	if e.opt.Rate.Valid() {
		opt.Margin = e.opt.Rate.Seconds(1) // rounding may move an event into the frame
	}
	e.main, e.others = e.selectCarriers(p, opt)
	return func(env imf.Env) (*simplescheme.Document, error) {
		defer gc.CollectSooner() // a track's events are now held packed, and playing them makes garbage
		return e.main.read(e, env)
	}, nil
}

// timeWanted returns --at on a composition, so that the package can skip the other
// events. It returns nil if the time cannot be read, which applyAt explains.
func (e *eventsCommand) timeWanted() *big.Rat {
	if e.at == "" {
		return nil
	}
	timeline, err := e.opt.TimelineFor(new(simplescheme.Document))
	if err != nil {
		return nil
	}
	seconds, err := timeline.ParseTime(e.at)
	if err != nil {
		return nil
	}
	return seconds
}

// applyAt finds the timeline that labels doc, and keeps only the events at the time
// of --at, if that is given.
func (e *eventsCommand) applyAt(doc *simplescheme.Document) (_ *simplescheme.Document, err error) {
	e.timeline, err = e.opt.TimelineFor(doc)
	if err != nil || e.at == "" {
		return doc, err
	}
	e.seconds, err = e.timeline.ParseTime(e.at)
	if err != nil {
		return nil, err
	}
	// With no start to say how frames are counted, label them as the user did.
	if e.timeline.Start.Base == 0 && strings.Contains(e.at, ";") {
		e.timeline.Start = timecode.Timecode{Base: timecode.BaseOf(e.timeline.Rate), Drop: true}
	}
	if compositionRate := e.opt.Timeline.Rate; compositionRate.Valid() {
		return doc.AtFrame(e.seconds, compositionRate)
	}
	return doc.At(e.seconds)
}
