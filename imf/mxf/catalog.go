package mxf

// A catalog gives one Class and one Property for each key in a file, so that
// the file's own definitions can later fill in the unknown ones.
type catalog struct {
	classes    map[UL]*Class
	properties map[UL]*Property
}

func newCatalog() catalog {
	return catalog{classes: map[UL]*Class{}, properties: map[UL]*Property{}}
}

func (c catalog) class(key UL) *Class {
	id := classID(key)
	if c.classes[id] == nil {
		c.classes[id] = ClassByKey(key)
	}
	return c.classes[id]
}

func (c catalog) property(key UL) *Property {
	id := versionless(key)
	if c.properties[id] == nil {
		c.properties[id] = PropertyByKey(key)
	}
	return c.properties[id]
}

// knownClass and knownProperty are like class and property, but add nothing to c.
func (c catalog) knownClass(key UL) *Class {
	if class := c.classes[classID(key)]; class != nil {
		return class
	}
	return ClassByKey(key)
}

func (c catalog) knownProperty(key UL) *Property {
	if p := c.properties[versionless(key)]; p != nil {
		return p
	}
	return PropertyByKey(key)
}
