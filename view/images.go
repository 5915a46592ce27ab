package view

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// showable lists the images that every browser draws. SVG is not among them: it
// can hold a script, which would run if the image were opened on its own.
var showable = []string{"image/png", "image/jpeg", "image/gif", "image/webp", "image/bmp"}

// A gallery counts the images that events and objects refer to.
type gallery struct {
	Budget  int64 `json:"budget"`
	Bytes   int64 `json:"bytes"`
	Shown   int   `json:"shown"`
	LeftOut int   `json:"leftOut"`

	firstLeftOut *resource
}

// A resource is an ancillary resource, with the number of the block that holds it or
// the reason why the page does not.
type resource struct {
	imf.Resource
	Block  *int   `json:"block,omitempty"`
	Absent string `json:"absent,omitempty"`
}

// embed writes the images among the used resources, in that order, skipping
// each that the budget has no room for.
func (pg *page) embed(all []imf.Resource, used []int) []*resource {
	list := make([]*resource, len(all))
	for i, r := range all {
		list[i] = &resource{Resource: r, Absent: "nothing refers to it"}
	}
	for _, i := range used {
		if pg.err() != nil {
			break
		}
		r := list[i]
		data, absent := pg.Images.load(r)
		r.Absent = absent
		if absent == "" {
			r.Block = new(pg.block(func(w io.Writer) error {
				_, err := w.Write(data)
				return err
			}))
			pg.Images.Shown++
			pg.Images.Bytes += int64(len(data))
		} else if filetype.IsImage(r.MIMEType) {
			pg.Images.LeftOut++
			pg.Images.firstLeftOut = cmp.Or(pg.Images.firstLeftOut, r)
		}
	}
	return list
}

// load returns the bytes of an image, or why the page will not hold it. It goes
// by the content, whatever type is declared.
func (g *gallery) load(r *resource) (data []byte, absent string) {
	room := g.Budget - g.Bytes
	want := int64(filetype.HeadSize)
	if r.Size <= room {
		want = max(want, r.Size)
	}
	data, err := readUpTo(r.Resource, want)
	if err != nil {
		return nil, fmt.Sprintf("it cannot be read: %v", err)
	}
	actual := filetype.Detect(data[:min(len(data), filetype.HeadSize)], r.ID)
	if !slices.Contains(showable, actual) {
		r.MIMEType = cmp.Or(r.MIMEType, actual)
		return nil, "the page shows only PNG, JPEG, GIF, WebP and BMP images"
	}
	r.MIMEType = actual
	if max(r.Size, int64(len(data))) > room {
		return nil, "it is over the page's image budget"
	}
	return data, ""
}

func readUpTo(r imf.Resource, n int64) ([]byte, error) {
	f, err := r.Open()
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, n))
}

func (pg *page) reportImages() {
	if g := pg.Images; g.LeftOut > 0 {
		pg.env.Report(rule.ViewImagesLeft.At(imf.Place{}, "%s left out of the page, the first %.100q because %s",
			text.Count(g.LeftOut, "image"), g.firstLeftOut.ID, g.firstLeftOut.Absent))
	}
}
