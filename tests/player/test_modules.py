from lionviz.player.modules import modules
from lionviz.problems import application


def test_pictures_whose_files_share_a_name_stay_apart(tmp_path, monkeypatch):
    monkeypatch.setattr(application, "PICTURES", {})
    kinds = {}
    for name in ("Box", "Jar"):
        (tmp_path / name).mkdir()
        (picture := tmp_path / name / "drawing.js").write_text(f"// {name}")
        kinds[name] = type(name, (application.Application,), {"picture": picture})
    found = modules(application.PICTURES)
    for number, (name, kind) in enumerate(kinds.items()):
        assert found[f"picture-{number}.js"] == f"// {name}"
        assert f'PICTURES["{kind.picture_name}"] = p{number};' in found["pictures.js"]
