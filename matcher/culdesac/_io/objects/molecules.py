"""RDKit's molecules: atoms labelled by their elements, and bonds by their types."""

from typing import Any

from culdesac._io.attributes import Attributes


def atoms_and_bonds(
    molecule: Any,
) -> tuple[list[Attributes], list[tuple[int, int]], list[Attributes]]:
    """The attributes of the atoms, the ends of the bonds, and the attributes of those."""
    atoms = list(map(molecule.GetAtomWithIdx, range(molecule.GetNumAtoms())))
    bonds = list(map(molecule.GetBondWithIdx, range(molecule.GetNumBonds())))
    return (
        list(map(_of_atom, atoms)),
        [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in bonds],
        list(map(_of_bond, bonds)),
    )


def _of_atom(atom: Any) -> Attributes:
    return {
        "label": atom.GetSymbol(),
        "charge": atom.GetFormalCharge() or None,
        "isotope": atom.GetIsotope() or None,
        "chirality": int(atom.GetChiralTag()) or None,
        "SMARTS": atom.HasQuery() or None,
    }


def _of_bond(bond: Any) -> Attributes:
    return {
        "label": bond.GetBondType().name,
        "stereo": int(bond.GetStereo()) or None,
        "SMARTS": bond.HasQuery() or None,
    }
