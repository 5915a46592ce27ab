package mxf

// This file makes types from the definitions in a file. The zero Type stands
// for one that cannot be used, and its values stay bytes.

// typeOf returns the type that a reference leads to, or else bytes.
func (x *extender) typeOf(ref Value, depth int) *Type {
	key, _ := x.keyOf(ref)
	if t := standard().typeKeys[versionless(key)]; t != nil {
		return t
	}
	def := x.defs[classID(key)]
	if def == nil || depth > maxTypeDepth {
		return bytesType
	}
	if x.types[def] == nil {
		x.types[def] = bytesType // for a definition that refers to itself
		if t := x.defineType(def, depth+1); t.Kind != KindBytes {
			t.Symbol, _ = x.name(def)
			t.key = key
			x.types[def] = &t
		}
	}
	return x.types[def]
}

func (x *extender) defineType(def *Set, depth int) Type {
	part := func(symbol string) *Type { return x.typeOf(def.Get(symbol), depth) }
	switch def.Class.Symbol {
	case "TypeDefinitionInteger":
		size, _ := def.Get("Size").Int()
		isSigned, _ := def.Get("IsSigned").Bool()
		if size >= 1 && size <= 8 {
			return Type{Kind: KindInteger, Size: int(size), signed: isSigned}
		}
	case "TypeDefinitionRename":
		return *part("RenamedType")
	case "TypeDefinitionStrongObjectReference":
		return *strongType
	case "TypeDefinitionWeakObjectReference":
		return Type{Kind: KindWeak, Size: 16, Elem: auidType}
	case "TypeDefinitionExtendibleEnumeration":
		return *auidType
	case "TypeDefinitionString":
		if unit := part("StringElementType").Size; unit == 1 || unit == 2 {
			return Type{Kind: KindString, unit: unit}
		}
	case "TypeDefinitionSet":
		return arrayOf(part("SetElementType"), 0)
	case "TypeDefinitionVariableArray":
		if elem := part("VariableArrayElementType"); elem.Size > 1 { // runs of bytes have no count
			return arrayOf(elem, 0)
		}
	case "TypeDefinitionFixedArray":
		if count, _ := def.Get("ElementCount").Int(); count > 0 {
			return arrayOf(part("FixedArrayElementType"), count)
		}
	case "TypeDefinitionEnumeration":
		names := def.Get("ElementNames").Elements()
		values := def.Get("ElementValues").Elements()
		return enumOf(*part("ElementType"), names, values)
	case "TypeDefinitionRecord":
		return x.recordOf(def.Get("MemberNames").Elements(), def.Get("MemberTypes").Elements(), depth)
	}
	return Type{}
}

// canBePart reports whether t can be a part of an array or a record.
func (t *Type) canBePart() bool { return t.Size > 0 && !t.HoldsSets() && t.depth < maxTypeDepth }

func arrayOf(elem *Type, count int64) Type {
	canBeElement := elem.canBePart() || elem.Kind == KindStrong
	if !canBeElement || count*int64(elem.Size) > maxTypeSize {
		return Type{}
	}
	return Type{Kind: KindArray, Elem: elem, Size: int(count) * elem.Size, depth: elem.depth + 1}
}

func enumOf(t Type, names, values []Value) Type {
	if t.Kind != KindInteger || len(names) != len(values) || len(names) > maxTypeMembers {
		return t
	}
	t.Kind = KindEnum
	for i, name := range names {
		n, _ := values[i].Int()
		t.Members = append(t.Members, Member{Name: xmlName(name.String()), Value: n})
	}
	return t
}

func (x *extender) recordOf(names, types []Value, depth int) Type {
	if len(names) != len(types) || len(names) == 0 || len(names) > maxTypeMembers {
		return Type{}
	}
	t := Type{Kind: KindRecord}
	for i, name := range names {
		m := Member{Name: xmlName(name.String()), Type: x.typeOf(types[i], depth)}
		t.Size += m.Type.Size
		if !m.Type.canBePart() || t.Size > maxTypeSize {
			return Type{}
		}
		t.Members = append(t.Members, m)
		t.depth = max(t.depth, m.Type.depth+1)
	}
	return t
}
