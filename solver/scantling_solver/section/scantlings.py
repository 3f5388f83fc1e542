"""The same section with every member thinner: net, or wasted."""

from dataclasses import replace

from scantling_solver.errors import InputError
from scantling_solver.section.altering import altered
from scantling_solver.section.members import Plate, Section, Stiffener
from scantling_solver.section.profile import Profile
from scantling_solver.section.remembering import remembered


def corrodes(section: Section) -> bool:
    return any(member.corrosion_mm for member in section.members)


def net(section: Section) -> Section:
    """The section less half of each member's corrosion addition, as for hull girder strength."""
    return _net(section) if corrodes(section) else section


@remembered
def _net(section: Section) -> Section:
    plates, stiffeners = map(net_plate, section.plates), map(net_bar, section.stiffeners)
    return replace(section, plates=tuple(plates), stiffeners=tuple(stiffeners))


def net_plate(plate: Plate) -> Plate:
    return _thinner_plate(plate, plate.corrosion_mm / 2, 0.0)


def net_bar(bar: Stiffener) -> Stiffener:
    loss_mm = bar.corrosion_mm / 2
    profile = _narrowed(thinned_profile(bar.name, bar.profile, loss_mm, 0.0), loss_mm)
    return altered(bar, profile=profile, corrosion_mm=0.0)


def _narrowed(profile: Profile, loss_mm: float) -> Profile:
    """A flange loses as much in width as in thickness (UR S11A Fig. 3). A hat's crown has no free edge."""
    if profile.closed or not profile.flange_area_mm2:
        return profile
    return altered(profile, flange_width_mm=max(profile.flange_width_mm - loss_mm, profile.web_thickness_mm))


def thinned(section: Section, loss_mm: float = 0.0, fraction: float = 0.0) -> Section:
    """The section with every thickness less `loss_mm` and less a `fraction` of itself."""
    plates = [_thinner_plate(plate, loss_mm, fraction) for plate in section.plates]
    stiffeners = [
        altered(bar, profile=thinned_profile(bar.name, bar.profile, loss_mm, fraction), corrosion_mm=0.0)
        for bar in section.stiffeners
    ]
    return replace(section, plates=tuple(plates), stiffeners=tuple(stiffeners))


def thinned_thickness(name: str, thickness_mm: float, loss_mm: float, fraction: float) -> float:
    loss = loss_mm + fraction * thickness_mm
    if not loss < thickness_mm:
        raise InputError(
            f"{name} is {thickness_mm:g} mm thick and cannot lose {loss:g} mm. "
            "Give a smaller loss or corrosion addition."
        )
    return thickness_mm - loss


def thinned_profile(name: str, profile: Profile, loss_mm: float, fraction: float) -> Profile:
    web = thinned_thickness(name, profile.web_thickness_mm, loss_mm, fraction)
    flange = profile.flange_thickness_mm
    return with_thicknesses(profile, web, flange and thinned_thickness(name, flange, loss_mm, fraction))


def with_thicknesses(profile: Profile, web_mm: float, flange_mm: float) -> Profile:
    """The flange's mid-plane stays where it was."""
    height = profile.height_mm + (flange_mm - profile.flange_thickness_mm) / 2
    return altered(profile, height_mm=height, web_thickness_mm=web_mm, flange_thickness_mm=flange_mm)


def _thinner_plate(plate: Plate, loss_mm: float, fraction: float) -> Plate:
    """The loss takes the place of the corrosion addition, so none is left to deduct."""
    thickness = thinned_thickness(plate.name, plate.thickness_mm, loss_mm, fraction)
    return altered(plate, thickness_mm=thickness, corrosion_mm=0.0)
