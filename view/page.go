package view

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/validate"
)

// A page is written as a run of data blocks: the events and images of each
// lane, and last the exported fields here. assets/load.js reads them back.
type page struct {
	Title       string            `json:"title"`
	Creator     string            `json:"creator"`
	Composition *cpl.Playlist     `json:"composition,omitempty"`
	Files       map[imf.ID]string `json:"files"`
	PackageID   imf.ID            `json:"packageId,omitzero"`
	Format      string            `json:"format,omitempty"`
	DocumentID  string            `json:"documentId,omitempty"`
	TrackFileID imf.ID            `json:"trackFileId,omitzero"`
	Clock       clock             `json:"clock"`
	Lanes       []*lane           `json:"lanes,omitempty"` // the tracks of Composition, then its sidecars
	Sources     *sources          `json:"sources,omitempty"`
	Report      *validate.Report  `json:"report"`
	Notes       []imf.Finding     `json:"notes,omitempty"` // made in reading, and not in Report
	MoreNotes   int               `json:"moreNotes"`
	Images      gallery           `json:"images"`

	ctx      context.Context
	env      imf.Env
	timeline timecode.Timeline
	noted    rule.Tally
	room     int // for more events

	w      *bufio.Writer
	zip    *gzip.Writer
	blocks int
	failed error // the first failure to write
}

func newPage(ctx context.Context, w io.Writer, opt Options, env imf.Env) *page {
	pg := &page{
		Creator: product.Creator(),
		Report:  opt.Report,
		Images:  gallery{Budget: max(cmp.Or(opt.ImageBudget, DefaultImageBudget), 0)},
		ctx:     ctx,
		env:     env,
		room:    maxEvents,
		w:       bufio.NewWriter(w),
		zip:     gzip.NewWriter(nil),
	}
	pg.env.OnFinding = func(f imf.Finding) {
		pg.note(f)
		env.Report(f)
	}
	return pg
}

func (pg *page) note(f imf.Finding) {
	isInReport := pg.Report != nil && slices.Contains(pg.Report.Findings, f)
	if isInReport || slices.Contains(pg.Notes, f) {
		return
	}
	if !pg.noted.Admit(f) {
		pg.MoreNotes++
		return
	}
	pg.Notes = append(pg.Notes, f)
}

// A clock is a Timeline with its defaults settled, for assets/clock.js.
type clock struct {
	Rate  imf.Rate `json:"rate"`
	Frame *big.Rat `json:"frame"` // seconds from one label to the next
	Start int64    `json:"start,string"`
	Base  int64    `json:"base"`
	Drop  bool     `json:"drop"`
	// Millis is set if the labels are clock times, whose frames are milliseconds.
	Millis bool `json:"millis"`
}

func clockOf(tl timecode.Timeline) (clock, error) {
	start, _, err := tl.Label(0, tl.Rate)
	if err != nil {
		return clock{}, err
	}
	if start.Frames == 0 && timebase.CountsTicks(tl.Rate) {
		return clock{Rate: tl.Rate, Frame: big.NewRat(1, 1000), Base: 1000, Millis: true}, nil
	}
	tl.Start = start
	next := start
	next.Frames++
	frame, err := tl.Seconds(next)
	base := min(start.Base, math.MaxUint32)
	return clock{Rate: tl.Rate, Frame: frame, Start: start.Frames, Base: base, Drop: start.Drop}, err
}

// begin settles the timeline and writes all that comes before the data.
func (pg *page) begin(opt format.Options, doc *simplescheme.Document) (err error) {
	if pg.timeline, err = opt.TimelineFor(doc); err != nil {
		return err
	}
	if pg.Clock, err = clockOf(pg.timeline); err != nil {
		return err
	}
	_, err = pg.w.WriteString(shell().head(pg.Title))
	return err
}

func (pg *page) end() error {
	pg.reportImages()
	pg.jsonBlock(pg)
	pg.w.WriteString(shell().tail)
	return cmp.Or(pg.err(), pg.w.Flush())
}

// err returns what makes it useless to go on.
func (pg *page) err() error { return cmp.Or(pg.ctx.Err(), pg.failed) }

// block writes data as base64, in which nothing can end the element, and
// returns the block's number.
func (pg *page) block(write func(io.Writer) error) int {
	pg.w.WriteString(`<script type="text/plain" class="block">`)
	enc := base64.NewEncoder(base64.StdEncoding, pg.w)
	err := cmp.Or(write(enc), enc.Close())
	_, ended := fmt.Fprintln(pg.w, "</script>")
	pg.failed = cmp.Or(pg.failed, err, ended)
	pg.blocks++
	return pg.blocks - 1
}

func (pg *page) jsonBlock(v any) int {
	return pg.block(func(w io.Writer) error {
		pg.zip.Reset(w)
		return cmp.Or(json.NewEncoder(pg.zip).Encode(v), pg.zip.Close())
	})
}
