// Package workbook reads the cells and pictures of an Excel workbook (ECMA-376),
// and writes a workbook of one sheet.
//
// Excelize applies number formats and does the writing. The parts of a file are
// read with xmlscan, since excelize ends a sheet at damaged XML without an error,
// and puts no bound on the memory that cells can ask for.
package workbook

import (
	"archive/zip"
	"errors"
	"io"
	"net/url"
	"path"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// A small file can unpack to gigabytes, and a cell can repeat a long text. A sheet
// with a marker on every frame of a feature takes about a quarter of these.
const (
	maxUnpacked = 256 << 20
	maxCells    = 5_000_000 // of filled rows, counted to the last filled column
	maxElements = 4 * maxCells
	maxSheets   = 1000
)

// The size of a sheet in Excel.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// A Book is a workbook whose sheets can be read.
type Book struct {
	Sheets []Sheet // in the order of their tabs, without charts

	parts   map[string]*zip.File // by partKey
	strings []string             // that cells share
	formats formats

	unpacked, elements, cells int64 // so far, for the limits
}

// A Sheet is a tab of a [Book].
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Detect reports whether src is a workbook.
func Detect(src imf.Source) bool {
	const signature = "PK\x03\x04"
	head := make([]byte, len(signature))
	if _, err := io.ReadFull(src.Reader(), head); err != nil || string(head) != signature {
		return false
	}
	b, err := openArchive(src)
	if err != nil {
		return false
	}
	main, err := b.mainPart()
	return err == nil && strings.HasPrefix(partKey(main), "xl/") && path.Ext(partKey(main)) == ".xml"
}

// Open reads what the sheets of a workbook share. Its errors name no file.
func Open(src imf.Source) (*Book, error) {
	b, err := openArchive(src)
	if err != nil {
		return nil, err
	}
	main, err := b.mainPart()
	if err != nil {
		return nil, err
	}
	related, err := b.relations(main)
	if err != nil {
		return nil, err
	}
	if err := b.readTabs(main, related); err != nil {
		return nil, err
	}
	if part := related.first("sharedStrings"); part != "" {
		if err := b.readStrings(part); err != nil {
			return nil, err
		}
	}
	if part := related.first("styles"); part != "" {
		if err := b.readStyles(part); err != nil {
			return nil, err
		}
	}
	return b, nil
}

func openArchive(src imf.Source) (*Book, error) {
	archive, err := zip.NewReader(src.Data, src.Size)
	switch {
	case errors.Is(err, zip.ErrFormat), errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errNotWorkbook()
	case err != nil && !errors.Is(err, zip.ErrInsecurePath): // no name is used as a path
		return nil, err
	}
	b := &Book{parts: map[string]*zip.File{}}
	for _, f := range archive.File {
		b.parts[partKey(f.Name)] = f
	}
	return b, nil
}

func errNotWorkbook() error {
	return imf.Failf("this is not a whole .xlsx workbook").Advise("save it as .xlsx without a password, or as CSV")
}

func damaged(format string, args ...any) error {
	return imf.Failf("the workbook is damaged: "+format, args...).Advise("open it in Excel and save it again")
}

func pastLimit(limit int, what string) error {
	return imf.Failf("the workbook is past the limit of %d %s", limit, what).
		Advise("save the sheet as CSV, or in a workbook of its own")
}

// partKey allows for any case in a part's name, and for archivers on Windows.
func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func (b *Book) mainPart() (string, error) {
	related, err := b.relations("")
	if err != nil {
		return "", err
	}
	main := related.first("officeDocument")
	if main == "" {
		return "", errNotWorkbook()
	}
	return main, nil
}

func (b *Book) readTabs(main string, related relations) error {
	err := b.scan(main, func(e element) error {
		switch e.name {
		case "workbookPr":
			b.formats.from1904 = e.isTrue("date1904")
		case "sheet":
			if r := related[e.attr("id")]; r.kind == "worksheet" {
				hidden := e.attr("state") == "hidden" || e.attr("state") == "veryHidden"
				b.Sheets = append(b.Sheets, Sheet{unescape(e.attr("name")), hidden, r.part})
			}
		}
		if len(b.Sheets) > maxSheets {
			return pastLimit(maxSheets, "sheets")
		}
		return nil
	})
	if err == nil && len(b.Sheets) == 0 {
		return errNotWorkbook()
	}
	return err
}

// charge counts bytes against the limit on what the workbook unpacks to.
func (b *Book) charge(size uint64) error {
	if size > uint64(maxUnpacked-b.unpacked) {
		return pastLimit(maxUnpacked>>20, "MiB when unpacked")
	}
	b.unpacked += int64(size)
	return nil
}

// unpack returns a part. Package zip refuses one that is longer than it says.
func (b *Book) unpack(part string) ([]byte, error) {
	f := b.parts[partKey(part)]
	if f == nil {
		return nil, damaged("it has no part %.100q", part)
	}
	if err := b.charge(f.UncompressedSize64); err != nil {
		return nil, err
	}
	r, err := f.Open()
	if err != nil {
		return nil, damaged("%.100q: %w", part, err)
	}
	defer r.Close()
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, damaged("%.100q: %w", part, err)
	}
	return data, nil
}

// A relation leads from one part to another.
type relation struct {
	kind string // the end of its type, which the strict and the usual form share
	part string
}

// relations are those of one part, by id.
type relations map[string]relation

func (b *Book) relations(part string) (relations, error) {
	dir, name := path.Split(part)
	list := dir + "_rels/" + name + ".rels"
	related := relations{}
	if b.parts[partKey(list)] == nil {
		return related, nil
	}
	err := b.scan(list, func(e element) error {
		if e.name != "Relationship" || e.attr("TargetMode") == "External" {
			return nil
		}
		target := e.attr("Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(dir, target)
		}
		if plain, err := url.PathUnescape(target); err == nil && b.parts[partKey(target)] == nil {
			target = plain
		}
		related[e.attr("Id")] = relation{path.Base(e.attr("Type")), strings.TrimPrefix(target, "/")}
		return nil
	})
	return related, err
}

// first returns the part of a kind that sorts first, or "".
func (related relations) first(kind string) (part string) {
	for _, r := range related {
		if r.kind == kind && (part == "" || r.part < part) {
			part = r.part
		}
	}
	return part
}
