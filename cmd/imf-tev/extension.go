package main

import (
	"path/filepath"
	"strings"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// What is written where neither --to nor the output's name chooses a format.
const (
	defaultXML   = "XML"
	defaultTable = "a table of plain text"
)

// noteExtension says what a file holds if its name may promise something else.
func (a *app) noteExtension(d destination, written string) {
	extension := filepath.Ext(d.path)
	_, known := format.ForFile(d.path)
	if known || extension == "" || written == defaultTable && strings.EqualFold(extension, ".txt") {
		return
	}
	a.env.Report(rule.ExtensionUnknown.At(imf.Place{File: d.path},
		"%.20q is not the extension of a format, so %s is written", extension, written))
}
