package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/trackfile"
)

// A summary is what info prints. The parts that do not apply to the input are nil.
type summary struct {
	Path         string         `json:"path"`
	Kind         string         `json:"kind"` // "package", "manifest" or the name of a format
	Package      *imp.Package   `json:"package,omitempty"`
	Compositions []composition  `json:"compositions,omitempty"`
	MXF          *mxf.Summary   `json:"mxf,omitempty"`
	TrackFile    *trackFileInfo `json:"trackFile,omitempty"`
	Document     *documentInfo  `json:"document,omitempty"`
	findings

	title string
}

type composition struct {
	Path string `json:"path"`
	*cpl.Playlist
	Missing  []imp.MissingTrackFile `json:"missingTrackFiles"`
	Carriers []imp.Carrier          `json:"carriers"`
}

type trackFileInfo struct {
	ID imf.ID `json:"id,omitzero"`
	trackfile.Descriptor
	DocumentSize int64          `json:"documentSize"`
	Resources    []imf.Resource `json:"resources"`
}

type documentInfo struct {
	EditRate imf.Rate           `json:"editRate"`
	Objects  int                `json:"objects"`
	Events   int64              `json:"events"`
	First    simplescheme.Count `json:"first,omitzero"`
	Last     simplescheme.Count `json:"last,omitzero"`
}

func (a *app) info() *cobra.Command {
	var opt format.Options
	var packageOpt imp.Options
	cmd := a.command(&cobra.Command{
		Use:   "info PATH",
		Short: "Summarise a package, a CPL, an MXF file or any input",
		Long: `For a package it shows each composition's tracks, with their name, kind, rate,
scheme, files and relationships; then its sidecars, and the track files that it
lacks. For a file it shows the format, and how many events there are.`,
		Example: "  imf-tev info out\n  imf-tev info samples/camera.mxf --json",
	}, func(args []string) (err error) {
		s := &summary{Path: args[0]}
		if a.isPackage(s.Path) {
			err = a.summarisePackage(s, packageOpt)
		} else {
			err = a.summariseFile(s, opt)
		}
		if err != nil {
			return err
		}
		s.findings = a.findings()
		return a.report(s, s.show)
	})
	a.jsonFlag(cmd)
	packageFlags(cmd, &packageOpt)
	inputFlags(cmd, &opt)
	return cmd
}

func (a *app) summarisePackage(s *summary, opt imp.Options) (err error) {
	s.Kind, s.title = "package", "IMF package"
	s.Package, err = a.loadPackage(s.Path, opt)
	if err != nil {
		return err
	}
	a.noteUnused(s.Path, onPackage, "from", "rate", "package", "presentation")
	a.noteTimeFlags(s.Path, onPackage)
	for _, entry := range s.Package.Playlists {
		playlist, err := s.Package.ReadCPL(entry, a.env)
		if err != nil {
			return err
		}
		s.addComposition(entry.Path, playlist)
	}
	if len(s.Package.Playlists) == 0 {
		// Sidecars alone may have their CPL in a further package.
		if playlist, err := s.Package.CPL(a.env); err == nil {
			s.addComposition("", playlist)
		}
	}
	return nil
}

func (s *summary) addComposition(path string, playlist *cpl.Playlist) {
	s.Compositions = append(s.Compositions, composition{
		Path:     path,
		Playlist: playlist,
		Missing:  s.Package.MissingTrackFiles(playlist),
		Carriers: s.Package.Carriers(playlist),
	})
}

func (a *app) summariseFile(s *summary, opt format.Options) error {
	src, err := a.inputWith(s.Path, &opt)
	if err != nil {
		return err
	}
	a.noteUnused(s.Path, "on a file that is not a package", "cpl", "with")
	if opt.From == "" && trackfile.IsManifest(src) {
		m, err := opt.ReadManifest(src, a.env)
		if err != nil {
			return err
		}
		s.Kind, s.title = "manifest", "bmx manifest"
		s.TrackFile = describeContent(imf.ID{}, m.Content)
		return m.Close()
	}
	return a.summariseInput(s, src, opt)
}

func (a *app) summariseInput(s *summary, src imf.Source, opt format.Options) error {
	src = source.WithMemo(src)
	f, err := opt.Choose(src)
	if err != nil {
		return err
	}
	s.Kind, s.title = f.Name, f.Summary
	if !f.IsList() {
		a.noteTimeFlags(s.Path, onNonList)
	}
	if mxf.Detect(src) {
		hasEvents, err := a.summariseMXF(s, f, src)
		if err != nil || !hasEvents {
			return err
		}
	}
	doc, err := format.Read(a.ctx, src, opt, a.env)
	if errors.Is(err, tlc.ErrNoTracks) && f.Name == "mxf" {
		return nil
	}
	if err != nil {
		return err
	}
	s.Document, err = describeDocument(doc)
	return err
}

// summariseMXF also reports whether the file may hold events that we can read.
func (a *app) summariseMXF(s *summary, f format.Format, src imf.Source) (hasEvents bool, err error) {
	m, err := mxf.NewReader(src, a.env)
	if err != nil {
		return false, err
	}
	s.MXF = new(m.Summary())
	if trackfile.DetectTimedText(src) {
		s.title += " of Timed Text (subtitles or captions), not Timed Events"
	}
	// Another format may have been chosen for a track file, whose summary is then optional.
	if !f.IsTrackFile() && !trackfile.Detect(src) {
		return true, nil
	}
	r, err := trackfile.NewReader(src, a.env)
	if err != nil && !f.IsTrackFile() {
		return true, nil
	}
	if err != nil {
		return false, err
	}
	content := trackfile.Content{Descriptor: r.Descriptor, Document: r.Document(), Resources: r.Resources}
	s.TrackFile = describeContent(r.ID, content)
	_, hasEvents = simplescheme.Detect(r.Document())
	return hasEvents, nil
}

func describeContent(id imf.ID, c trackfile.Content) *trackFileInfo {
	return &trackFileInfo{id, c.Descriptor, c.Document.Size, append([]imf.Resource{}, c.Resources...)}
}

func describeDocument(doc *simplescheme.Document) (*documentInfo, error) {
	d := &documentInfo{EditRate: doc.EditRate, Objects: len(doc.Objects)}
	for e, err := range doc.All() {
		if err != nil {
			return nil, err
		}
		d.Events++
		for _, c := range []simplescheme.Count{e.Start, e.End} {
			if !c.IsSet() {
				continue
			}
			if !d.First.IsSet() || c.Compare(d.First) < 0 {
				d.First = c
			}
			if !d.Last.IsSet() || c.Compare(d.Last) > 0 {
				d.Last = c
			}
		}
	}
	return d, nil
}
