package markers

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers/internal/workbook"
)

// A codec is what we can do with one format.
type codec struct {
	format     Format
	summary    string
	extensions string // of files that are written, with spaces between them
	structure  structure
	detect     func(head string) bool
	read       func(*list) error
	write      func(*export) error
}

// A structure is how the text of a format is laid out.
type structure int

const (
	inLines    structure = iota
	inColumns            // [Options.Columns] can name them
	inMarkup             // XML or JSON; the other recognisers never see such a file
	inWorkbook           // not text; it has sheets, and columns too
)

// codecs is the one table of marker formats. Recognition starts at its end, so
// a format with a signature goes below the tables, and any spreadsheet is last
// to be tried.
var codecs = [...]codec{
	{CSV, "spreadsheet, comma-separated", ".csv", inColumns, isSheet, fromText(readSheet), writeCSV},
	{TSV, "spreadsheet, tab-separated", ".tsv", inColumns, isTSV, fromText(readSheet), writeTSV},
	{XLSX, "Excel workbook", ".xlsx", inWorkbook, nil, readXLSX, writeXLSX},
	{Avid, "Avid marker list", ".avid.txt", inColumns, isAvid, fromText(readAvid), writeAvid},
	{Premiere, "Premiere marker list", ".premiere.csv", inColumns, isPremiere, fromText(readPremiere), writePremiere},
	{SceneDetect, "PySceneDetect scene list", "", inColumns, isSceneDetect, fromText(readSceneDetect), nil},
	{EDL, "EDL with Resolve markers or LOC lines", ".edl", inLines, isEDL, fromText(readEDL), writeEDL},
	{SRT, "SubRip", ".srt", inLines, isSRT, fromText(readSRT), writeSRT},
	{FFMetadata, "FFmpeg chapters", ".ffmetadata .ffmeta", inLines, isFFMetadata,
		fromText(readFFMetadata), writeFFMetadata},
	{WebVTT, "WebVTT", ".vtt", inLines, isWebVTT, fromText(readWebVTT), writeWebVTT},
	{FFmpegLog, "FFmpeg's log of black, silence and freezes", "", inLines, isFFmpegLog, fromText(readFFmpegLog), nil},
	{OTIO, "OpenTimelineIO", ".otio", inMarkup, isOTIO, readOTIO, writeOTIO},
	{FCPXML, "Final Cut Pro XML", ".fcpxml", inMarkup, isFCPXML, readFCPXML, nil},
	{XMEML, "Final Cut Pro 7 XML, from Premiere or Resolve", "", inMarkup, isXMEML, readXMEML, nil},
	{AvidXML, "Avid marker list as XML", "", inMarkup, isAvidXML, readAvidXML, nil},
	{EBUQC, "EBU QC report", "", inMarkup, isEBUQC, readEBUQC, nil},
	{MMC, "MovieLabs manifest's chapters and markers", ".mmc.xml", inMarkup, isMMC, readMMC, writeMMC},
	{ESAM, "ESAM signals for ad breaks", ".esam.xml", inMarkup, nil, nil, writeESAM},
}

// A Description is what a menu or a file dialog needs to know of a format.
type Description struct {
	Format     Format
	Summary    string
	Extensions []string // with their dots, the usual one first
	CanWrite   bool
	CanRead    bool
}

// Formats describes every marker format.
func Formats() []Description {
	var all []Description
	for _, c := range codecs {
		all = append(all, Description{c.format, c.summary, strings.Fields(c.extensions), c.write != nil, c.read != nil})
	}
	return all
}

func codecOf(format Format) (codec, error) {
	for _, c := range codecs {
		if c.format == format {
			return c, nil
		}
	}
	return codec{}, fmt.Errorf("%.40q is not a marker format", format)
}

// pattern returns a regular expression that is compiled on first use.
func pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

var markupStart = pattern(`^\s*(<[?!\pL_]|\{\s*["}]|\[\s*[\[\]{"])`)

// Detect recognises a marker list by the start of its content.
func Detect(src imf.Source) (Format, bool) {
	if workbook.Detect(src) {
		return XLSX, true
	}
	_, raw, err := text.Sniff(src)
	head := unixLines(string(raw))
	firstLine, _, _ := strings.Cut(head, "\n")
	if err != nil || strings.Contains(firstLine, "\x00") {
		return "", false
	}
	markup := markupStart().MatchString(head)
	outsideCells := head
	if !markup {
		outsideCells = withoutCellLines(head)
	}
	for _, c := range slices.Backward(codecs[:]) {
		seen := outsideCells
		if c.structure != inLines {
			seen = head // the search for a table passes over quoted cells by itself
		}
		isCandidate := c.detect != nil && (c.structure == inMarkup) == markup
		if isCandidate && c.detect(seen) {
			return c.format, true
		}
	}
	return "", false
}

// Read converts a marker list to a document of the scheme [URI]. It reads the
// list whole, so src is not needed afterwards and the document's events give
// no error.
func Read(src imf.Source, format Format, opt Options, env imf.Env) (*simplescheme.Document, error) {
	c, err := codecOf(format)
	if err != nil {
		return nil, err
	}
	if c.read == nil {
		return nil, imf.Failf("the format %s can be written but not read", format).
			Advise("read the list that it was made from")
	}
	l := newList(src, opt, env)
	if opt.Sheet != "" && c.structure != inWorkbook {
		return nil, l.errorf(0, "the format %s has no sheets", format).Advise("leave out %s", imf.OptionSheet)
	}
	if opt.Columns != (Columns{}) && c.structure != inWorkbook {
		if c.structure != inColumns {
			return nil, l.errorf(0, "the format %s has no columns", format).Advise("leave out the column flags")
		}
		// The caller has named the columns, so the editor's own layout does not apply.
		c.read = fromText(readSheet)
	}
	if err := c.read(l); err != nil {
		return nil, err
	}
	return l.document()
}

// fromText gives a reader the list as UTF-8 with line feeds.
func fromText(read func(l *list, content string) error) func(*list) error {
	return func(l *list) error {
		data, _, err := text.ReadAll(l.src, l.env)
		if err != nil {
			return err
		}
		content := unixLines(string(data))
		if i := strings.IndexByte(content, 0); i >= 0 {
			return l.errorf(1+strings.Count(content[:i], "\n"), "this is not text").
				Advise("save the list as CSV or plain text")
		}
		return read(l, content)
	}
}

// unixLines makes every line end a line feed, and takes off the end-of-file mark
// that old edit systems write.
func unixLines(s string) string {
	s = strings.ReplaceAll(strings.ReplaceAll(s, "\r\r\n", "\n"), "\r\n", "\n")
	return strings.TrimSuffix(strings.ReplaceAll(s, "\r", "\n"), "\x1a")
}

// plainSpaces replaces the no-break spaces of text that went through a mail or
// a web page, for lines in which spaces are syntax.
func plainSpaces(s string) string { return strings.ReplaceAll(s, "\u00a0", " ") }

// Write writes the events of any scheme as a marker list, and reports what the
// format made it round, change or drop. It ranges over the events twice, and
// holds them in memory only to sort them for a format that needs them in order,
// or for a workbook.
func Write(w io.Writer, doc *simplescheme.Document, format Format, opt Options, env imf.Env) error {
	c, err := codecOf(format)
	switch {
	case err != nil:
		return err
	case c.write == nil:
		return imf.Failf("the format %s can be read but not written", format).Advise("choose another, such as csv")
	case !doc.EditRate.Valid():
		return fmt.Errorf("the document has no edit rate")
	}
	x := &export{w: bufio.NewWriter(w), doc: doc, format: format, opt: opt}
	if err := c.write(x); err != nil {
		return err
	}
	if err := x.w.Flush(); err != nil {
		return err
	}
	x.noteDocument()
	x.notes.Report(env)
	return nil
}
