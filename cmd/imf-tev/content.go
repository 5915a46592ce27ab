package main

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/trackfile"
)

// contentFlags say how an INPUT becomes a track file, for wrap and add.
type contentFlags struct {
	opt          format.WrapOptions
	resources    []string // --resource
	resourceDirs []string // --resources
}

func (c *contentFlags) flags(cmd *cobra.Command) {
	f := cmd.Flags()
	f.StringArrayVar(&c.resources, "resource", nil, "embed `[ID=]PATH` as a resource, such as an image (repeatable)")
	f.StringArrayVar(&c.resourceDirs, "resources", nil, "embed every file in `DIR` as a resource")
	cmd.MarkFlagDirname("resources")
	f.StringArrayVar(&c.opt.Schemes, "scheme", nil,
		"the `URI` of the document's Event Scheme; repeat it for the schemes that this one extends")
	f.StringVar(&c.opt.MIMEType, "mime", "", "the document's MIME `TYPE` (default: detected)")
	f.StringVar(&c.opt.Encoding, "encoding", "",
		"the `NAME` of the document's character encoding (default: detected)")
	checkedFlag(cmd, "duration",
		"the track file's length as a `COUNT` of edit units (default: 24 hours or more)", c.setDuration)
	f.BoolVar(&c.opt.NoValidate, "no-validate", false, "store the document without checking it")
	formFlag(cmd, &c.opt.To)
	inputFlags(cmd, &c.opt.Options)
}

func (c *contentFlags) setDuration(s string) error {
	duration, err := strconv.ParseInt(s, 10, 64)
	if err != nil || duration <= 0 {
		return errors.New("give a positive number of edit units")
	}
	c.opt.Duration = duration
	return nil
}

// resourcePaths returns every path that a --resource may name: its whole value, and
// what follows each "=" in it.
func (c *contentFlags) resourcePaths() []string {
	var paths []string
	for _, spec := range c.resources {
		parts := strings.Split(spec, "=")
		for i := range parts {
			paths = append(paths, strings.Join(parts[i:], "="))
		}
	}
	return paths
}

func formFlag(cmd *cobra.Command, to *string) {
	choiceFlag(cmd, to, "to",
		"the `FORM` of the Simple Scheme to store: xml or json (default: as it is, else xml)", "xml", "json")
}

func (a *app) wrapOptions(c *contentFlags, input string) (format.WrapOptions, error) {
	opt := c.opt
	if err := a.setInputFolder(input, &opt.Options); err != nil {
		return opt, err
	}
	for _, spec := range c.resources {
		r, err := a.resource(spec)
		if err != nil {
			return opt, err
		}
		opt.Resources = append(opt.Resources, r)
	}
	for _, dir := range c.resourceDirs {
		all, err := a.resourcesIn(dir)
		if err != nil {
			return opt, err
		}
		opt.Resources = append(opt.Resources, all...)
	}
	return opt, nil
}

// resource takes [ID=]PATH. An id may hold "=" itself, so an s3:// address is looked
// for after each one.
func (a *app) resource(spec string) (imf.Resource, error) {
	id, url := "", spec
	for !isRemote(url) {
		_, rest, found := strings.Cut(url, "=")
		if !found {
			return trackfile.ParseResource(spec)
		}
		id = strings.TrimSuffix(spec, "="+rest)
		url = rest
	}
	at, err := a.locate(url)
	if err != nil {
		return imf.Resource{}, err
	}
	return trackfile.FileResourceFS(id, at.fsys, at.name)
}

func (a *app) resourcesIn(dir string) ([]imf.Resource, error) {
	at, err := a.locate(dir)
	switch {
	case err != nil:
		return nil, err
	case isRemote(dir):
		return trackfile.FolderResources(at.folder())
	}
	return trackfile.DirResources(dir)
}
