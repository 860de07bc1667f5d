"""--where, --where-edge and --forbid."""

import pytest

from culdesac.cli import main

FILES = {
    "arcs.csv": "source,target,weight,type\na,b,9,up\nb,c,2,down\na,c,5,binds\nc,d,7,up\n",
    "nodes.csv": "id,label,mass,known\na,K,1.5,true\nb,K,20,false\nc,M,,true\nd,D,3,true\n",
    "chain.txt": "x y\ny z\n",
    "molecules.gfu": "#HOH\n3\nO\nH\nH\n2\n0 1\n0 2\n#OOO\n3\nO\nO\nO\n3\n0 1\n0 2\n1 2\n",
}


@pytest.fixture
def run(files, capsys):
    files(FILES)

    def run(*flags, command=("match", "arcs.csv", "chain.txt", "--labels=nodes.csv", "--directed")):
        code, (out, err) = main([*command, *flags]), capsys.readouterr()
        return " ".join(sorted(out.replace("\t", "").split()[1:])) if code == 0 else err

    return run


@pytest.mark.parametrize(
    ("flags", "rows"),
    [
        ([], "abc acd bcd"),
        (["--where=x: mass < 10"], "abc acd"),
        (["--where=y:mass>=0"], "abc"),
        (["--where=x: known == false"], "bcd"),
        (["--where=x: mass in 1.5, 3", "--where=x: known = True", "--pin=y=c"], "acd"),
        (["--where=x: mass > 1", "--where=x: mass != 20", "--pin=x=b"], ""),
        (["--where=z: label in 'M', X"], "abc"),
        (["--where=y: label != K", "--where=y: label not in D"], "acd bcd"),
        (["--where-edge=x,y: weight >= 5", "--where-edge=x,y: weight < 9"], "acd"),
        (["--where-edge=x,y: label in up,down"], "abc bcd"),
        (["--where-edge=x,y: type == binds"], "acd"),
        (["--forbid=x,z"], "acd bcd"),
        (["--forbid=z,x"], "abc acd bcd"),
    ],
)
def test_conditions_choose_rows(run, flags, rows):
    assert run(*flags) == rows


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--where=x: mas > 1", "no column 'mas'; the nearest are 'mass'"),
        ("--where=w: mass > 1", "no vertex 'w'; it has 'x', 'y', 'z'"),
        ("--where=x: mass > __import__('os')", "holds numbers"),
        ("--where=x mass", "expected a condition such as"),
        ("--where-edge=x,y: type > a", "does not hold only numbers"),
        ("--where-edge=y,x: weight > 1", "no arc ('y', 'x'); the nearest are ('x', 'y')"),
        ("--forbid=x", "expected two query vertices"),
    ],
)
def test_mistakes_are_named(run, flag, message):
    assert message in run(flag)


def test_a_collection_takes_labels_and_forbidden_pairs(run):
    search = "search", "molecules.gfu", "chain.txt"
    assert run("--where=x: label not in H,C", "--where=z: label == O", command=search) == "01OOO"
    assert run("--forbid=x,z", command=search) == "00HOH"
    assert "only 'label' can be tested" in run("--where=x: mass > 1", command=search)
