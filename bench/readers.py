"""How each reader's time and memory grow when its input grows tenfold."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import Command, Cost, costs_of, head, row

Files = dict[str, str]

XMI = 'xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:p="urn:p"'
TEXT = "ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"
PEOPLE = """model M class P attributes n : Integer end class G end class Absent < P end
association Member between G[0..1] role group P[*] role members end
"""


def each(size: int, form: str, joint: str = "\n") -> str:
    """`@` counts from 1, `^` is the number before, and `%` its half, which makes a tree."""
    return joint.join(form.replace("@", str(i)).replace("^", str(i - 1)).replace("%", str(i // 2)) for i in range(1, size + 1))


def maude(body: str, term: str = "0") -> Files:
    return {"a.maude": f"fmod A is protecting NAT .\n{body}\nendfm\nreduce {term} .\n"}


def use(body: str) -> Files:
    return {"a.use": f"model M class C0 end\n{body}\n", "a.soil": "!create c : C1\n"}


def soil(body: str) -> Files:
    return {"a.use": PEOPLE, "a.soil": f"!create g : G\n!create p0 : P\n{body}\n"}


def ocl(body: str) -> Files:
    return {**soil("!p0.n := 0"), "a.ocl": f"context P def: d0 : Integer = n\n{body}\n"}


def emf(classes: str, content: str = "") -> Files:
    return {
        "a.ecore": f"""<ecore:EPackage {XMI} xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="p" nsURI="urn:p">
            <eClassifiers xsi:type="ecore:EClass" name="C0">
              <eStructuralFeatures xsi:type="ecore:EAttribute" name="id" iD="true" eType="{TEXT}"/>
              <eStructuralFeatures xsi:type="ecore:EReference" name="in" upperBound="-1" containment="true" eType="#//C0"/>
              <eStructuralFeatures xsi:type="ecore:EReference" name="to" eType="#//C0" eOpposite="#//C0/from"/>
              <eStructuralFeatures xsi:type="ecore:EReference" name="from" upperBound="-1" eType="#//C0" eOpposite="#//C0/to"/>
            </eClassifiers>{classes}</ecore:EPackage>""",
        "a.xmi": f'<p:C0 {XMI} id="o0">{content}</p:C0>',
    }


ECORE_CLASS = f"""<eClassifiers xsi:type="ecore:EClass" name="C@" eSuperTypes="#//C%">
  <eStructuralFeatures xsi:type="ecore:EAttribute" name="a@" eType="{TEXT}"/>
  <eStructuralFeatures xsi:type="ecore:EReference" name="r@" eType="#//C^"/></eClassifiers>"""


@dataclass
class Input:
    name: str
    size: int
    make: Callable[[int], Files]


INPUTS = [
    Input("Maude: equations", 5000, lambda n: maude("op f : Nat -> Nat .\n" + each(n, "eq f(@) = ^ + 1 ."))),
    Input("Maude: operators", 2000, lambda n: maude(each(n, "op _o@_ : Nat Nat -> Nat . eq X:Nat o@ 0 = @ ."), "1 o1 0")),
    Input("Maude: sorts", 300, lambda n: maude("sort S0 .\n" + each(n, "sort S@ . subsort S@ < S% . op c@ : -> S@ ."))),
    Input("Maude: modules", 200, lambda n: {"a.maude": "fmod M0 is pr NAT . endfm\n" + each(n, "fmod M@ is pr M% . op c@ : -> Nat . eq c@ = @ . endfm")}),
    Input("Maude: a term's operands", 50000, lambda n: maude("", each(n, "@", " + "))),
    Input("OCL: a literal's elements", 5000, lambda n: {"query": "Sequence{" + each(n, "@ + 1", ", ") + "}->size()"}),
    Input("OCL: invariants", 500, lambda n: ocl(each(n, "context Absent inv i@: P.allInstances()->forAll(p | p.n < n + @)"))),
    Input("OCL: definitions", 500, lambda n: ocl(each(n, "context P def: d@ : Integer = d% + @"))),
    Input("USE: classes", 500, lambda n: use(each(n, "class C@ < C% attributes a@ : Integer operations f@() : Integer = a@ end"))),
    Input("USE: associations", 500, lambda n: use(each(n, "class C@ end association A@ between C@[*] role a@ C%[*] role b@ end"))),
    Input("SOIL: create and set", 10000, lambda n: soil(each(n, "!create p@ : P\n!set p@.n := @"))),
    Input("SOIL: create and insert", 10000, lambda n: soil(each(n, "!create p@ : P\n!insert (g, p@) into Member"))),
    Input("SOIL: sets that compute", 100, lambda n: soil(each(n, "!set p0.n := @ + 1"))),
    Input("SOIL: turns of a loop", 20000, lambda n: soil(f"!for i in Sequence{{1..{n}}} do p := new P; p.n := i + 1 end")),
    Input("Ecore: classes", 500, lambda n: emf(each(n, ECORE_CLASS))),
    Input("XMI: objects that refer to one", 30000, lambda n: emf("", each(n, '<in id="o@" to="o0"/>'))),
    Input("XMI: depth", 30000, lambda n: emf("", each(n, '<in id="o@">') + "</in>" * n)),
]


def command_for(lazuli: Path, files: Files, folder: Path) -> Command:
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    verb = ["run"] if "a.maude" in files else ["ocl", "-f"] if "query" in files else ["check"]
    return [lazuli, *verb, *(folder / name for name in files)]


def measure(lazuli: Path, kind: Input, runs: int = 3) -> list[Cost]:
    """At the sizes 1, N and 10 N."""
    with tempfile.TemporaryDirectory() as scratch:
        sizes = (1, kind.size, 10 * kind.size)
        return costs_of(*(command_for(lazuli, kind.make(size), Path(scratch, str(size))) for size in sizes), runs=runs)


def race_all(lazuli: Path) -> None:
    print("\n### Readers")
    head("Input", "N", "Time at N", "At 10 N", "Memory at N", "At 10 N")
    for kind in INPUTS:
        least, *costs = measure(lazuli, kind)
        times = (f"{max(0, cost.user_seconds - least.user_seconds) * 1000:.0f} ms" for cost in costs)
        row(kind.name, f"{kind.size:,}", *times, *(f"{round(cost.megabytes - least.megabytes)} MB" for cost in costs))
