// The terrain in 3D, with the map's own picture draped over it. This module is loaded on first use.
import { PALETTE } from 'sightline/render';
import {
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  CylinderGeometry,
  DoubleSide,
  Group,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  Raycaster,
  Scene,
  SphereGeometry,
  SRGBColorSpace,
  Vector2,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Surface } from '../shared/messages.js';
import type { Extent, Point } from '../shared/plan.js';
import { h } from '../ui/dom.js';

const HELP = 'Terrain in 3D. Drag to turn it, and click to move the observer. Arrow keys pan, and with Shift turn.';
/** A press that moves fewer pixels than this is a click. */
const CLICK_SLACK = 4;
/** The relief is stretched to about this share of the width, unless it is steeper already. */
const USUAL_RELIEF = 0.08;

export interface Mast {
  place: Point;
  ground: number;
  eye: number;
}

export class TerrainView3d {
  readonly element = h('canvas.solid', { tabIndex: 0, role: 'application', ariaLabel: HELP });
  readonly usualStretch: number;
  private readonly renderer = new WebGLRenderer({ canvas: this.element, antialias: true, alpha: true });
  private readonly camera = new PerspectiveCamera(35, 1, 0.005, 50);
  private readonly scene = new Scene();
  private readonly masts = new Group();
  private readonly material = new MeshBasicMaterial({ side: DoubleSide });
  private readonly ground: Mesh;
  private readonly sizer = new ResizeObserver(() => this.resize());
  /** The scene's unit, in metres. */
  private readonly span: number;
  private readonly lowest: number;
  private standing: Mast[] = [];
  private isDue = false;

  constructor({ positions, triangles }: Surface, extent: Extent, onPick: (place: Point, isFurther: boolean) => void) {
    this.span = 2 * Math.max(extent[2], extent[3]);
    const heights = positions.filter((value, i) => i % 3 === 2 && !Number.isNaN(value)).sort();
    this.lowest = heights[0] ?? 0;
    const relief = (heights.at(-1) ?? 0) - this.lowest;
    this.usualStretch = Math.min(Math.max(Math.round((2 * USUAL_RELIEF * this.span) / relief) / 2, 1), 10);
    const geometry = new BufferGeometry().setIndex(new BufferAttribute(triangles, 1));
    const inScene = positions.map((value, i) => (i % 3 === 2 ? value - this.lowest || 0 : value) / this.span);
    const uv = Float32Array.from({ length: (positions.length / 3) * 2 }, (_, i) => {
      const axis = i % 2;
      return 0.5 + positions[3 * (i >> 1) + axis] / (2 * extent[2 + axis]);
    });
    geometry.setAttribute('position', new BufferAttribute(inScene, 3)).setAttribute('uv', new BufferAttribute(uv, 2));
    this.ground = new Mesh(geometry, this.material);
    this.ground.scale.z = this.usualStretch;
    this.scene.add(this.ground, this.masts);
    this.steer(onPick);
    this.sizer.observe(this.element);
  }

  drape(image: ImageBitmap): void {
    const { width, height } = image;
    const sheet = h('canvas', { width, height }).getContext('2d') as CanvasRenderingContext2D;
    sheet.fillStyle = PALETTE.ground;
    sheet.fillRect(0, 0, width, height);
    sheet.drawImage(image, 0, 0);
    this.material.map?.dispose();
    this.material.map = Object.assign(new CanvasTexture(sheet.canvas), { colorSpace: SRGBColorSpace, anisotropy: 4 });
    this.material.needsUpdate = true;
    this.redraw();
  }

  setStretch(stretch: number): void {
    this.ground.scale.z = stretch;
    this.setMasts(this.standing);
  }

  setMasts(masts: Mast[]): void {
    this.standing = masts;
    const up = (height: number): number => ((height - this.lowest) / this.span) * this.ground.scale.z;
    this.masts.clear();
    for (const { place, ground, eye } of masts) {
      const [head, pole] = [new Mesh(HEAD, RED), new Mesh(POLE, RED)];
      head.position.set(place[0] / this.span, place[1] / this.span, up(eye));
      pole.position.copy(head.position).setZ(up((ground + eye) / 2));
      pole.scale.z = up(eye) - up(ground);
      this.masts.add(head, pole);
    }
    this.redraw();
  }

  /** Draws now. The canvas can be copied only until the browser next shows it. */
  render(): void {
    this.isDue = false;
    this.renderer.render(this.scene, this.camera);
  }

  close(): void {
    this.sizer.disconnect();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private redraw(): void {
    if (!this.isDue) requestAnimationFrame(() => this.render());
    this.isDue = true;
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.element;
    if (clientWidth === 0) return;
    this.renderer.setDrawingBufferSize(clientWidth, clientHeight, Math.min(devicePixelRatio, 2));
    this.camera.aspect = clientWidth / clientHeight;
    this.camera.zoom = Math.min(this.camera.aspect / 1.5, 1);
    this.camera.updateProjectionMatrix();
    this.render();
  }

  private steer(onPick: (place: Point, isFurther: boolean) => void): void {
    const { camera, element } = this;
    camera.up.set(0, 0, 1);
    camera.position.set(0.3, -1.3, 1.05);
    const controls = new OrbitControls(camera, element);
    Object.assign(controls, { maxPolarAngle: 0.49 * Math.PI, maxDistance: 6, keyRotateSpeed: 20, zoomToCursor: true });
    controls.screenSpacePanning = false;
    controls.target.set(0, -0.07, 0);
    controls.update();
    controls.listenToKeyEvents(element);
    controls.addEventListener('change', () => this.redraw());
    let pressed = new Vector2();
    element.addEventListener('pointerdown', ({ offsetX, offsetY }) => {
      pressed = new Vector2(offsetX, offsetY);
    });
    element.addEventListener('click', ({ offsetX, offsetY, shiftKey }) => {
      if (pressed.distanceTo(new Vector2(offsetX, offsetY)) > CLICK_SLACK) return;
      const caster = new Raycaster();
      const aim = new Vector2((2 * offsetX) / element.clientWidth - 1, 1 - (2 * offsetY) / element.clientHeight);
      caster.setFromCamera(aim, camera);
      const [hit] = caster.intersectObject(this.ground);
      if (hit) onPick([hit.point.x * this.span, hit.point.y * this.span], shiftKey);
    });
  }
}

const HEAD = new SphereGeometry(0.008, 24, 12);
const POLE = new CylinderGeometry(0.0015, 0.0015, 1).rotateX(Math.PI / 2);
const RED = new MeshBasicMaterial({ color: PALETTE.observer });
