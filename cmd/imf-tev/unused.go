package main

import (
	"slices"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file tells of flags that a command accepts, but that change nothing for the
// path it was given. These are notes and not errors, as scripts may pass the same
// flags for every path.

var (
	// listFlagNames serve only to read a marker list.
	listFlagNames = []string{
		"times", "ends", "sheet",
		"start-column", "end-column", "duration-column", "name-column", "comment-column", "image-column",
	}

	// countingFlagNames also say how --start counts, where that labels the output.
	countingFlagNames = []string{"drop-frame", "non-drop-frame"}
)

// noteUnused reports those of the named flags that were given. why ends the message.
func (a *app) noteUnused(path, why string, names ...string) {
	for _, name := range names {
		if a.isGiven(name) {
			a.env.Report(rule.FlagUnused.At(imf.Place{File: path}, "--%s has no effect %s", name, why))
		}
	}
}

// noteListFlags is for a path that is no marker list, and whose events are shown
// with timecodes.
func (a *app) noteListFlags(path, why string) {
	a.noteUnused(path, why, listFlagNames...)
	if !a.isGiven("start") {
		a.noteUnused(path, "here without --start", countingFlagNames...)
	}
}

// noteTimeFlags is [app.noteListFlags] for a command that shows no timecodes.
func (a *app) noteTimeFlags(path, why string) {
	a.noteUnused(path, why, "start")
	a.noteUnused(path, why, countingFlagNames...)
	a.noteUnused(path, why, listFlagNames...)
}

const (
	onPackage = "on a package"
	onNonList = "on an input that is not a marker list"
)

// noteUnusedOnPackage is [app.noteListFlags] for a package. It also reports the
// flags that are named.
func (a *app) noteUnusedOnPackage(path string, names ...string) {
	a.noteUnused(path, onPackage, "from")
	a.noteUnused(path, onPackage, names...)
	a.noteListFlags(path, onPackage)
}

// noteUnusedOnInput is [app.noteListFlags] if src is no marker list.
func (a *app) noteUnusedOnInput(src imf.Source, opt format.Options) {
	if !slices.ContainsFunc(slices.Concat(listFlagNames, countingFlagNames), a.isGiven) {
		return // which saves recognising the format
	}
	f, err := opt.Choose(src)
	if err == nil && !f.IsList() { // reading reports an error
		a.noteListFlags(src.Name, onNonList)
	}
}
